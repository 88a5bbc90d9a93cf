# gwhost. `make` builds into build/; README.md has the rest.

VERSION = 0.1.0
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
DOCDIR ?= $(DATADIR)/doc/gwhost
BASHDIR ?= $(DATADIR)/bash-completion/completions
ZSHDIR ?= $(DATADIR)/zsh/site-functions
FISHDIR ?= $(DATADIR)/fish/vendor_completions.d
BUILD = build
CFLAGS ?= -O2 -g
CXXFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config

TOOLS = intersect sni plan lint diff render name dnslink

# The pkg-config modules that each tool links.
MODULES_intersect = yaml-0.1 jansson libidn2 libpcre2-8 libcrypto
MODULES_sni = $(MODULES_intersect)
MODULES_plan = $(MODULES_intersect) libpsl ldns
MODULES_lint = $(MODULES_sni) libpsl
MODULES_diff = $(MODULES_lint)
MODULES_render = $(MODULES_intersect)
MODULES_name = jansson libidn2
MODULES_dnslink = $(MODULES_intersect) ldns
MODULES = $(sort $(foreach tool,$(TOOLS),$(MODULES_$(tool))))

# The oldest version of each that has what gwhost uses; doc/building.md says what that is.
MINIMUM_yaml-0.1 = 0.2.3
MINIMUM_jansson = 2.7
MINIMUM_libidn2 = 2.0.5
MINIMUM_libcrypto = 3.0.0
MINIMUM_libpcre2-8 = 10.34
MINIMUM_libpsl = 0.20.1
MINIMUM_ldns = 1.7.1

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wcast-qual -Wvla -Wundef -Wwrite-strings \
	-Wstrict-prototypes -Wmissing-prototypes -Wold-style-definition -Wno-missing-field-initializers
OWN_CPPFLAGS = -Ilib -I$(MADE) -D_DEFAULT_SOURCE -D_FILE_OFFSET_BITS=64 -DGWHOST_VERSION=\"$(VERSION)\"
OWN_CFLAGS = -std=c11 -pthread $(WARNINGS)

# The shell of each recipe asks pkg-config, not make: in `make setup test` the libraries arrive in between.
MODULE_CFLAGS = $$(cat $(BUILD)/module-cflags)
COMPILE = $(CC) $(OWN_CPPFLAGS) $(CPPFLAGS) $(OWN_CFLAGS) $(CFLAGS)
LINK = $(CC) -pthread $(CFLAGS) $(LDFLAGS)
require_version = $(PKG_CONFIG) --atleast-version=$(2) $(1) || { echo "gwhost needs $(1) $(2) or later, but pkg-config \
	finds $$($(PKG_CONFIG) --modversion $(1)). Upgrade it, or set PKG_CONFIG_PATH to a newer one." >&2; exit 1; }
module_libs = $$($(PKG_CONFIG) $(PKG_CONFIG_FLAGS) --libs $(1))

MADE = $(BUILD)/made
RULES = $(sort $(wildcard lib/lint/rules/*.txt))
LIBRARY = $(BUILD)/libgwhost.a
LIBRARY_SOURCES = $(sort $(wildcard lib/*/*.c lib/*/*/*.c))
PROGRAMS = $(TOOLS:%=$(BUILD)/bin/gwhost-%)
UNIT_TESTS = $(patsubst t/unit/%.c,$(BUILD)/t/%.t,$(sort $(wildcard t/unit/*.c)))
FUZZ_TARGETS = manifests repositories hostnames queries dnslink regexes zones migrations
SUPPORT_OBJECTS = $(patsubst %.c,$(BUILD)/%.o,$(wildcard t/support/*.c))
C_SOURCES = $(LIBRARY_SOURCES) $(sort $(wildcard cmd/*.c t/*/*.c))
C_HEADERS = $(sort $(wildcard lib/*/*.h lib/*/*/*.h t/*/*.h))
ORACLE_SOURCE = t/oracle/re2_wrapper.cc
SCRIPTS = $(wildcard .ci/* completions/bash/*) $(sort $(wildcard t/*/*.t t/*/*.sh doc/examples/*.sh))
OBJECTS = $(C_SOURCES:%.c=$(BUILD)/%.o)

.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all setup demo install uninstall dist deb static generate test check-tests lint format sanitize fuzz bench clean FORCE

all: $(PROGRAMS)

setup:
	@CC='$(CC)' CXX='$(CXX)' PKG_CONFIG='$(PKG_CONFIG)' sh .ci/setup $(filter test lint,$(MAKECMDGOALS))

# With `setup` among the goals, everything waits for it, under -j too.
AFTER_SETUP = $(filter setup,$(MAKECMDGOALS))

# Holds the libraries' flags. It is rewritten, and so everything rebuilt, when they or the compiler's change.
$(BUILD)/module-cflags: FORCE | $(AFTER_SETUP)
	@mkdir -p $(@D)
	@$(PKG_CONFIG) --print-errors --short-errors --exists $(MODULES) || \
		{ echo "A library is missing; 'make setup' installs it." >&2; exit 1; }
	@$(foreach module,$(MODULES),$(call require_version,$(module),$(MINIMUM_$(module)));)
	@$(PKG_CONFIG) --cflags $(MODULES) >$@.new
	@printf '%s\n' '$(subst ','\'',$(COMPILE) $(LDFLAGS) $(LDLIBS))' >$(BUILD)/command.new
	@if cmp -s $@.new $@ && cmp -s $(BUILD)/command.new $(BUILD)/command; then rm $@.new $(BUILD)/command.new; \
		else mv $@.new $@; mv $(BUILD)/command.new $(BUILD)/command; fi

# `make V=1` shows whole commands.
show = $(if $(V),,@printf '  %-5s %s\n' $(1) $(2);)

# $(call embed,PART) leaves its target alone if that would not change, so that new words for a rule rebuild little.
embed = mkdir -p $(@D) && awk -v part=$(1) -f lib/lint/rules/embed.awk $(RULES) >$@.new && \
	if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

$(MADE)/rule_names.h: FORCE | $(AFTER_SETUP)
	@$(call embed,names)

$(MADE)/rule_table.c: FORCE | $(AFTER_SETUP)
	@$(call embed,table)

$(MADE)/rule_table.o: $(MADE)/rule_table.c $(BUILD)/module-cflags $(MADE)/rule_names.h
	$(call show,CC,$<) $(COMPILE) -MMD -MP -c -o $@ $<

$(BUILD)/%.o: %.c $(BUILD)/module-cflags $(MADE)/rule_names.h
	@mkdir -p $(@D)
	$(call show,CC,$<) $(COMPILE) $(MODULE_CFLAGS) $(if $(filter t/%,$<),-It) -MMD -MP -c -o $@ $<

$(LIBRARY): $(LIBRARY_SOURCES:%.c=$(BUILD)/%.o) $(MADE)/rule_table.o
	@rm -f $@
	$(call show,AR,$@) $(AR) qcs $@ $^

$(BUILD)/bin/gwhost-%: $(BUILD)/cmd/gwhost-%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(call show,LINK,$@) $(LINK) -o $@ $^ $(call module_libs,$(MODULES_$*)) $(LDLIBS)

$(BUILD)/t/%.t: $(BUILD)/t/unit/%.o $(SUPPORT_OBJECTS) $(LIBRARY)
	$(call show,LINK,$@) $(LINK) -o $@ $^ $(call module_libs,$(MODULES)) $(LDLIBS)

# Only this test needs RE2 and C++.
$(BUILD)/t/oracle/re2_wrapper.o: $(ORACLE_SOURCE) t/oracle/re2_wrapper.h | $(AFTER_SETUP)
	@mkdir -p $(@D)
	@$(PKG_CONFIG) --exists re2 || { echo "RE2 is missing; 'make setup test' installs it." >&2; exit 1; }
	$(call show,CXX,$<) $(CXX) -std=c++17 -Wall -Wextra $(CPPFLAGS) $(CXXFLAGS) $$($(PKG_CONFIG) --cflags re2) -c -o $@ $<

$(BUILD)/t/re2.t: $(BUILD)/t/unit/re2.o $(BUILD)/t/oracle/re2_wrapper.o $(SUPPORT_OBJECTS) $(LIBRARY)
	$(call show,LINK,$@) $(LINK) -o $@ $^ $(call module_libs,$(MODULES) re2) -lstdc++ $(LDLIBS)

demo: $(PROGRAMS)
	@PATH="$(abspath $(BUILD))/bin:$$PATH" sh doc/examples/demo.sh

# $(call place,MODE,DIRECTORY,FILES) and its undoing; `each_file` lists all that is installed for both.
place = install -d "$(DESTDIR)$(2)" && install -m $(1) $(3) "$(DESTDIR)$(2)"
unplace = rm -f $(foreach file,$(notdir $(3)),"$(DESTDIR)$(2)/$(file)")
define each_file
	$(call $(1),755,$(BINDIR),$(PROGRAMS))
	$(call $(1),644,$(MANDIR)/man1,$(wildcard doc/man/*.1))
	$(call $(1),644,$(MANDIR)/man7,$(wildcard doc/man/*.7))
	$(call $(1),644,$(DOCDIR),$(wildcard doc/*.md))
	$(call $(1),644,$(BASHDIR),$(wildcard completions/bash/*))
	$(call $(1),644,$(ZSHDIR),$(wildcard completions/zsh/*))
	$(call $(1),644,$(FISHDIR),$(wildcard completions/fish/*))
endef

install: $(PROGRAMS)
	$(call each_file,place)

uninstall:
	$(call each_file,unplace)
	@rmdir "$(DESTDIR)$(DOCDIR)" 2>/dev/null || true

DIST = gwhost-$(VERSION)

dist:
	rm -rf $(BUILD)/$(DIST) && mkdir -p $(BUILD)/$(DIST)
	cp -R Makefile README.md cmd completions doc lib t .ci .clang-format .clang-tidy .gitignore \
		.pre-commit-hooks.yaml $(BUILD)/$(DIST)
	tar -C $(BUILD) -czf $(BUILD)/$(DIST).tar.gz $(DIST)
	rm -r $(BUILD)/$(DIST)

deb: $(PROGRAMS)
	rm -rf $(BUILD)/deb
	$(MAKE) install PREFIX=/usr DESTDIR=$(BUILD)/deb/debian/gwhost ZSHDIR=/usr/share/zsh/vendor-completions
	sh .ci/deb $(BUILD) $(VERSION)

# The .pc files of libpsl and ldns leave out libraries that they need. The linker warns of getaddrinfo and dlopen
# in code of ldns and libcrypto that gwhost does not call.
static: | $(AFTER_SETUP)
	$(MAKE) BUILD=$(BUILD)/static PKG_CONFIG_FLAGS=--static CPPFLAGS='$(CPPFLAGS) -DGWHOST_STATIC' \
		LDFLAGS='$(LDFLAGS) -static -s' \
		LDLIBS="$(LDLIBS) $$($(PKG_CONFIG) --static --libs libssl libidn2)"
	@echo "The static programs are in $(BUILD)/static/bin."

# Rewrites the files that are made from the programs' tables. A test fails while they are out of date.
generate: $(PROGRAMS)
	PATH="$(abspath $(BUILD))/bin:$$PATH" sh .ci/generate .

$(BUILD)/replay/%: $(BUILD)/t/fuzz/%.o $(BUILD)/t/fuzz/replay.o $(SUPPORT_OBJECTS) $(LIBRARY)
	@mkdir -p $(@D)
	$(call show,LINK,$@) $(LINK) -o $@ $^ $(call module_libs,$(MODULES)) $(LDLIBS)

SHELL_TESTS = $(sort $(wildcard t/*/*.t))
TESTS = $(UNIT_TESTS) $(SHELL_TESTS)
TESTED_PROGRAMS = $(PROGRAMS) $(FUZZ_TARGETS:%=$(BUILD)/replay/%)
RUN_TESTS = perl t/support/run-tests.pl

# These start first, so that no processor is idle while the last test ends.
SLOW_TESTS = %/diff.t %/input-files.t %/list_chunks.t %/limits.t %/docs-and-completions.t %/dnslink.t t/oracle/%

test: $(TESTED_PROGRAMS) $(UNIT_TESTS)
	@GWHOST_BUILD="$(abspath $(BUILD))" $(RUN_TESTS) $(filter $(SLOW_TESTS),$(TESTS)) $(filter-out $(SLOW_TESTS),$(TESTS))

STUB_STATUS = 2

check-tests: $(TESTED_PROGRAMS)
	@sh .ci/check-tests $(BUILD) $(STUB_STATUS) $(SHELL_TESTS)

$(BUILD)/bench/baseline: $(BUILD)/t/bench/baseline.o
	@mkdir -p $(@D)
	$(call show,LINK,$@) $(LINK) -o $@ $^ $(call module_libs,yaml-0.1) $(LDLIBS)

$(BUILD)/bench/bench: $(patsubst %,$(BUILD)/t/bench/%.o,bench growth inputs repository) $(LIBRARY)
	@mkdir -p $(@D)
	$(call show,LINK,$@) $(LINK) -o $@ $^ $(LDLIBS)

# `make bench ONLY=List` runs the rows with that word.
bench: $(PROGRAMS) $(BUILD)/bench/baseline $(BUILD)/bench/bench
	@cd $(BUILD)/bench && ./bench '$(ONLY)'

SANITIZE = -O1 -g -fno-omit-frame-pointer -fno-sanitize-recover=all

sanitize:
	$(MAKE) BUILD=$(BUILD)/asan CFLAGS='$(SANITIZE) -fsanitize=address,undefined' test
	$(MAKE) BUILD=$(BUILD)/tsan CFLAGS='$(SANITIZE) -fsanitize=thread' all $(BUILD)/tsan/t/parallel_reading.t
	GWHOST_BUILD="$(abspath $(BUILD))/tsan" $(RUN_TESTS) $(BUILD)/tsan/t/parallel_reading.t t/cli/diff.t

# Needs clang. What it finds lands in build/fuzz/; keep each fixed one in t/fuzz/inputs/.
FUZZ_SECONDS = 600

fuzz:
	$(MAKE) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(SANITIZE) -fsanitize=address,undefined,fuzzer-no-link' \
		$(FUZZ_TARGETS:%=fuzz-%)

$(BUILD)/fuzzers/%: $(BUILD)/t/fuzz/%.o $(SUPPORT_OBJECTS) $(LIBRARY)
	@mkdir -p $(@D)
	$(call show,LINK,$@) $(LINK) -fsanitize=fuzzer -o $@ $^ $(call module_libs,$(MODULES)) $(LDLIBS)

fuzz-%: $(BUILD)/fuzzers/%
	@mkdir -p $(BUILD)/corpus/$*
	$< -max_total_time=$(FUZZ_SECONDS) -timeout=10 -verbosity=0 -print_final_stats=1 -artifact_prefix=$(BUILD)/$*- \
		$(BUILD)/corpus/$* t/fuzz/inputs/$*

# One stamp for each source, so that `make -j lint` shares out the work and skips what has not changed.
$(BUILD)/lint/%.ok: %.c $(C_HEADERS) .clang-tidy $(BUILD)/module-cflags $(MADE)/rule_names.h
	@mkdir -p $(@D)
	$(call show,LINT,$<) $(COMPILE) $(MODULE_CFLAGS) -It -Werror -c -o /dev/null $<
	@clang-tidy --quiet $< -- $(OWN_CPPFLAGS) $(CPPFLAGS) $(OWN_CFLAGS) $(MODULE_CFLAGS) -It -Werror 2>$@.log || \
		{ cat $@.log; exit 1; }
	@mv $@.log $@

lint: $(C_SOURCES:%.c=$(BUILD)/lint/%.ok)
	@clang-format --dry-run -Werror $(C_SOURCES) $(C_HEADERS) $(ORACLE_SOURCE)
	@shellcheck -x $(SCRIPTS)

format:
	@clang-format -i $(C_SOURCES) $(C_HEADERS) $(ORACLE_SOURCE)

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d) $(MADE)/rule_table.d
