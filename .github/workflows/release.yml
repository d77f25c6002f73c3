# While changesets are pending, keeps a pull request open that applies them. Once it is merged, publishes the packages
# whose versions the registry lacks. npm trusts this file by its name, so no token is stored: see docs/contributing.md.
name: Release

on:
  push:
    branches: [main]

concurrency: release

permissions:
  contents: read

jobs:
  check:
    uses: ./.github/workflows/ci.yml

  release:
    needs: check
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pull-requests: write
      id-token: write
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v7
        with:
          # Trusted publishing needs npm 11.5.1, which pnpm hands the tarballs to, and Node 22.14.
          node-version: 24
          package-manager-cache: false
      - name: Check that each manifest names this repository
        run: |
          for manifest in packages/*/package.json; do
            [ "$(jq -r .repository.url "$manifest")" = "git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git" ] && continue
            echo "::error file=$manifest::repository.url must name this repository: see docs/contributing.md"
            exit 1
          done
      - run: npm run build
      # The first major version is the one for Changesets 2.
      - uses: changesets/action@v1
        with:
          version: npm run release:version
          publish: npm run release:publish
          title: Release the pending changes
          commit: Release the pending changes
        env:
          GITHUB_TOKEN: ${{ secrets.GITHUB_TOKEN }}
