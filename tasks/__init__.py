"""One module a step. Steps are plain functions; prefect_tasks wraps them for the flows."""
