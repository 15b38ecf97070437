# From the repository's root: docker build -f infra/Dockerfile -t sstflow .
FROM python:3.11-slim
RUN useradd --create-home --uid 10001 sstflow
COPY . /tmp/sstflow
RUN pip install --no-cache-dir --constraint /tmp/sstflow/constraints.txt /tmp/sstflow && rm -r /tmp/sstflow
USER sstflow
WORKDIR /home/sstflow
# The installation is read-only to this user. The Prefect server runs from this image too, so it needs these defaults.
ENV NUMBA_CACHE_DIR=/home/sstflow/numba \
    PREFECT_SERVER_UI_STATIC_DIRECTORY=/home/sstflow/ui \
    DO_NOT_TRACK=1 \
    PREFECT_SERVER_ANALYTICS_ENABLED=false \
    PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY=false \
    PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT=false \
    PYTHONSAFEPATH=1
CMD ["sstflow", "--help"]
