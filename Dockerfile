FROM caddy:2.11-alpine AS proxy
RUN adduser -S -D -H -u 10002 proxy && chown -R 10002 /data /config
COPY --chown=10002 config/Caddyfile /etc/caddy/Caddyfile
USER 10002

# Not slim: the build runs Node, whose newer releases need libatomic.
FROM python:3.11-bookworm AS build
RUN python -m venv /opt/quaketag
COPY . /source
RUN /opt/quaketag/bin/pip install --no-cache-dir --constraint /source/constraints.txt /source

FROM python:3.11-slim-bookworm AS app
RUN useradd --uid 10001 --create-home quaketag && install -d -o quaketag -m 0700 /data
COPY --from=build /opt/quaketag /opt/quaketag
ENV PATH=/opt/quaketag/bin:$PATH
ENV QUAKETAG_DATA_DIR=/data
ENV NUMBA_CACHE_DIR=/tmp/numba
USER 10001
WORKDIR /data
EXPOSE 8000
CMD ["quaketag", "serve", "--host", "0.0.0.0"]
