# From the repository's root: docker build -f deploy/Dockerfile -t lopinf:0.1.0 .
# With --build-arg LIBTORCH=false the image is 500 MB smaller and cannot train networks. On Arm it never has libtorch.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
ARG LIBTORCH=true
RUN dotnet publish src/Client -c Release -o /app -p:UseLibTorch=$LIBTORCH -p:UseNative=false

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN install -d -o 1654 -g 1654 /store
USER 1654
ENV LOPINF_STORE=/store
ENTRYPOINT ["/app/lopinf"]
CMD ["silo"]
