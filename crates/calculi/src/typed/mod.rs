//! PCF (`.pcf`) and Idealized Algol (`.ia`), which share a grammar.
