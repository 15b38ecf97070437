"""The steps of `sstflow soundings` and of its weekly flow."""
