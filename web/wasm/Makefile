# Builds libhic's reader as one WebAssembly module, with none of Emscripten's JavaScript.
#
#     make -C web/wasm SOURCES=FOLDER
#
# FOLDER holds Debian's sources of libzstd, xxhash and libjpeg-turbo. scripts/check-web runs this.
TOP = ../..
BUILD = $(TOP)/build-web/wasm
SOURCES = $(error set SOURCES to the folder of the libraries' sources)
OUTPUT = $(BUILD)/hic.wasm

$(OUTPUT):

# The lists of sources are those of the Automake files, which make can read but for two words.
$(BUILD)/lists.mk: $(TOP)/libhic/local.mk $(shell find $(TOP)/libhic -mindepth 2 -name local.mk)
	mkdir -p $(@D)
	sed -e '/^include /d' -e 's/^if !/ifndef /' -e 's/^if /ifdef /' $^ >$@
include $(BUILD)/lists.mk

HIC = $(filter %.c,$(libhic_decoder_la_SOURCES) $(libhic_platform_la_SOURCES) $(vector_sources)) \
	host_common/metadata.c web/wasm/describe.c web/wasm/read.c
ZSTD = $(addprefix libzstd/lib/,$(addprefix common/,entropy_common error_private fse_decompress \
	xxhash zstd_common) $(addprefix decompress/,huf_decompress zstd_ddict zstd_decompress \
	zstd_decompress_block))
JPEG = $(addprefix libjpeg-turbo/,jaricom jcomapi jdapimin jdapistd jdarith jdatasrc jdcoefct \
	jdcolor jddctmgr jdhuff jdinput jdmainct jdmarker jdmaster jdpostct jdsample jerror jidctint \
	jmemmgr jmemnobs jsimd_none jutils)
HIC_OBJECTS = $(HIC:%.c=$(BUILD)/%.o)
OBJECTS = $(HIC_OBJECTS) $(patsubst %,$(BUILD)/%.o,$(ZSTD) $(JPEG) xxhash/xxhash)

CC = emcc
# libjpeg leaves by longjmp, which would otherwise need JavaScript.
TARGET = -flto -msimd128 -sSUPPORT_LONGJMP=wasm
CPPFLAGS = -MMD -MP -DNDEBUG -Ilibjpeg -I$(BUILD) -isystem $(SOURCES)/libjpeg-turbo \
	-isystem $(SOURCES)/libzstd/lib -isystem $(SOURCES)/xxhash

# The kernels are optimised for speed, other code that touches every pixel less, and the rest for size.
OPTIMISE = -Oz
$(BUILD)/libhic/methods/%.o $(BUILD)/libhic/entropy/%.o $(BUILD)/libhic/tile/%.o: OPTIMISE = -Os
$(BUILD)/libhic/base/planes.o $(BUILD)/libzstd/%.o $(BUILD)/xxhash/%.o: OPTIMISE = -Os
$(patsubst %.c,$(BUILD)/%.o,$(filter %.c,$(vector_sources))): OPTIMISE = -O2

$(HIC_OBJECTS): CFLAGS = -std=c11 -Wall -Wextra -Werror -ffp-contract=off \
	-D_POSIX_C_SOURCE=200809L -DHIC_HAVE_SIMD128=1 -DHIC_SMALL_READER -DPACKAGE_VERSION='""' \
	-I$(TOP) -I$(TOP)/libhic -I$(TOP)/libhic/include
$(BUILD)/libzstd/%.o: CFLAGS = -DZSTD_DISABLE_ASM -DZSTD_NO_INLINE -DZSTD_STRIP_ERROR_STRINGS \
	-DHUF_FORCE_DECOMPRESS_X1 -DZSTD_FORCE_DECOMPRESS_SEQUENCES_SHORT -DZSTD_TRACE=0
$(BUILD)/libjpeg-turbo/%.o: CFLAGS = -include libjpeg/sequential_only.h

define compile
@mkdir -p $(@D)
$(CC) $(TARGET) $(OPTIMISE) $(CPPFLAGS) $(CFLAGS) -c $< -o $@
endef

$(BUILD)/%.o: $(TOP)/%.c Makefile
	$(compile)
$(BUILD)/%.o: $(SOURCES)/%.c Makefile
	$(compile)

$(BUILD)/libjpeg-turbo/jerror.o: $(BUILD)/jversion.h
$(BUILD)/jversion.h: $(SOURCES)/libjpeg-turbo/jversion.h.in
	cp $< $@

$(BUILD)/linked.wasm: $(OBJECTS)
	$(CC) $(TARGET) -O1 -Wl,--lto-O2 --no-entry -sSTANDALONE_WASM -sFILESYSTEM=0 \
		-sMALLOC=emmalloc -sAUTO_NATIVE_LIBRARIES=0 -sDEFAULT_TO_CXX=0 -sSTACK_SIZE=1MB \
		-sINITIAL_MEMORY=4MB -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB \
		-sEXPORTED_FUNCTIONS=_malloc,_free $(LDFLAGS) $^ -o $@

# Above -O1 emcc would run this itself, with flags that conda-forge's Binaryen is too old for.
FEATURES = bulk-memory exception-handling multivalue mutable-globals nontrapping-float-to-int \
	reference-types sign-ext simd
$(OUTPUT): $(BUILD)/linked.wasm
	wasm-opt -Os --strip-debug --strip-producers --strip-target-features $(FEATURES:%=--enable-%) \
		$< -o $@

-include $(OBJECTS:.o=.d)
