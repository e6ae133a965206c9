# It holds cflang and no sheet, so it may be public, and one image serves every question.
FROM python:3.12-slim
COPY image /opt/cflang
ENV PYTHONPATH=/opt/cflang/lib PYTHONUTF8=1 XDG_CACHE_HOME=/opt/cflang/cache
RUN python3 -m pip install --no-cache-dir --only-binary :all: -r /opt/cflang/requirements.txt
RUN python3 -m compileall -q /opt/cflang/lib && python3 -m cflang -c 'grammar <S -> aSb | ab> == { a^n b^n | n >= 1 }'
