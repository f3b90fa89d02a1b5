EXTRA_DIST += \
	scripts/check \
	scripts/common.sh \
	scripts/install-packages \
	scripts/lint
