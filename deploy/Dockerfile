# One image for every service. Build it from the repository's root: docker build -f deploy/Dockerfile -t islenest .
FROM node:22-bookworm-slim AS build
WORKDIR /build
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
# Packing picks the files that the npm package holds, so the image needs no list of its own.
RUN npm run build && npm pack --silent && tar -xzf islenest-*.tgz
RUN npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:22-bookworm-slim
ENV NODE_ENV=production
# For the page's volume, which takes its permissions from the folder that it is mounted on.
WORKDIR /data
RUN chmod 1777 .
WORKDIR /app
COPY --from=build /build/node_modules node_modules
COPY --from=build /build/package .
# By number, so that Kubernetes can tell that it is not root.
USER 1000:1000
ENTRYPOINT ["node", "/app/dist/cli/main.js"]
CMD ["--help"]
