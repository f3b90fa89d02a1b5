# scripts/check-web builds this folder. Its parts are named, to leave out what that makes.
EXTRA_DIST += web/bench web/src web/test web/viewer web/wasm \
	web/.prettierignore web/.prettierrc.json web/README.md web/eslint.config.js \
	web/package.json web/package-lock.json \
	web/tsconfig.json web/tsconfig.build.json web/tsconfig.test.json
