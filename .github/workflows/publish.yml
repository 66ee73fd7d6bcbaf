name: Publish

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  check:
    uses: ./.github/workflows/ci.yml

  publish:
    needs: check
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write # JSR trusts this token once the package is linked to the repository.
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - name: Check that the tag names the package's version
        run: test "$GITHUB_REF_NAME" = "v$(deno run -A gen.ts peek deno.json '$.version')"
      - run: deno publish
