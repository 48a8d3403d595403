# `make demo` and `make psql` index the text files under DIR.

# The folder's name reaches the script as typed, whatever characters it has.
unexport DIR
demo psql: export DEMO_FOLDER := $(value DIR)

.PHONY: demo psql

demo:
	@scripts/install-packages
	@demo/run tour "$$DEMO_FOLDER"

psql:
	@scripts/install-packages
	@demo/run prompt "$$DEMO_FOLDER"
