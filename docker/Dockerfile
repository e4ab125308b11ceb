# The farfield command. Build it from the top of a checkout: docker build -f docker/Dockerfile -t farfield .

# The full image has the C compiler that the addon needs.
FROM node:20-bookworm AS build
WORKDIR /source
COPY . .
RUN npm run build && npm pack --ignore-scripts --pack-destination /tmp
WORKDIR /opt/farfield
RUN npm init --yes && npm install --omit=dev /tmp/farfield-*.tgz

FROM node:20-bookworm-slim
COPY --from=build /opt/farfield /opt/farfield
ENV PATH=/opt/farfield/node_modules/.bin:$PATH
# With a fixed threshold, glibc gives the memory of freed arrays back to the system.
ENV MALLOC_MMAP_THRESHOLD_=1048576
USER node
WORKDIR /data
ENTRYPOINT ["farfield"]
CMD ["worker"]
