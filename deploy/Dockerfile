# Two targets, api and worker, built from the repository's root:
#   docker build -f deploy/Dockerfile --target api .
FROM mcr.microsoft.com/dotnet/sdk:10.0-noble AS build
# npm fetches the face models.
RUN apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends npm
WORKDIR /source
COPY . .
# Compiled ahead for any processor of this architecture, not only the one that builds the image.
RUN dotnet publish src/Cli/Cli.csproj --configuration Release --output /app \
      -p:RunAnalyzers=false -p:CompileAhead=true -p:AnyProcessor=true

# The API decodes each upload to check it, so it needs the same tools and fonts as a worker.
FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble AS runtime
COPY scripts/packages/runtime.txt /tmp/packages.txt
RUN apt-get update \
 && sed 's/#.*//' /tmp/packages.txt | DEBIAN_FRONTEND=noninteractive xargs apt-get install -y --no-install-recommends \
      curl fonts-dejavu-core fonts-wqy-microhei \
 && rm -rf /var/lib/apt/lists/* /tmp/packages.txt \
 && install -d -o "$APP_UID" /data
COPY --from=build /app /app
ENV Storage__Data=/data Logging__Console__FormatterName=json ASPNETCORE_HTTP_PORTS=
USER $APP_UID
VOLUME /data
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["curl", "--fail", "--silent", "http://127.0.0.1:8080/health/ready"]
ENTRYPOINT ["dotnet", "/app/Likewise.Cli.dll"]

FROM runtime AS worker
CMD ["worker", "--urls", "http://127.0.0.1:8080"]

FROM runtime AS api
EXPOSE 8080
CMD ["serve", "--no-worker", "--urls", "http://*:8080"]
