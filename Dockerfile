FROM python:3.11-slim
WORKDIR /source
COPY . .
RUN pip install --no-cache-dir --constraint constraints.txt '.[postgres,dask]' \
    && useradd --create-home batchcolor
USER batchcolor
WORKDIR /home/batchcolor
EXPOSE 8000
# The server refuses to start on this address until BATCHCOLOR_API_KEYS is set.
CMD ["batchcolor", "serve", "--host", "0.0.0.0"]
