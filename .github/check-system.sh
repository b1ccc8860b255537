#!/bin/sh
# On one real system: installs the tarballs in artifacts/, and runs the tests on a source build and on the prebuild.
set -eu
sdist=$(ls artifacts/*-src.tgz)
bdist=${sdist%-src.tgz}.tgz

npm run try-tarball -- "$bdist" prebuilt wasm
npm run try-tarball -- "$sdist" source wasm
npm test
tar -xzf "$bdist" --strip-components 1 package/prebuilds
NONZEROS_BACKEND=prebuilt npm test
