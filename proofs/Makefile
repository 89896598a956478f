# Builds the Coq theories. Every .v file under theories/ is found by itself.
#
#   make               all of them
#   make Value         one folder, and what it needs
#   make check         all of them, and then that nothing is assumed
#   make check-Value   the same for one folder

SOURCES := $(sort $(shell find theories -name '*.v'))
FOLDERS := $(notdir $(wildcard theories/*))
CHECKS := $(FOLDERS:%=check-%)

.PHONY: all check clean $(FOLDERS) $(CHECKS)
.DELETE_ON_ERROR:
.SECONDEXPANSION:

all: $(FOLDERS)

$(FOLDERS): $$(addsuffix o,$$(filter theories/$$@/%,$(SOURCES)))

check: $(CHECKS)

$(CHECKS): check-%: %
	@sh assumptions.sh $*

%.vo: %.v
	coqc -q -noglob -Q theories Lamella $<

# The folders are listed so that a deleted file is noticed.
.depend: $(SOURCES) $(shell find theories -type d)
	@coqdep -Q theories Lamella $(SOURCES) > $@

clean:
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '.*.aux' -o -name '.*.cache' \) -delete
	rm -f .depend

include .depend
