//! What each tower asks of its certificates.

use lamella_proofs::{Certificate, CoqError};

use crate::coq;

/// Panics unless Coq accepts the certificate, with no axiom.
pub fn accepted(certificate: &Certificate) {
    let report = coq().check(certificate);
    let report = report.unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(report.trim(), "Closed under the global context");
}

/// Panics unless Coq refuses the theorem once the first `from` in the value of `definition` has been
/// changed to `to`. The changed definition itself must be well formed.
pub fn refused(certificate: &Certificate, definition: &str, from: &str, to: &str) {
    let mut text = certificate.text.clone();
    let start = text.find(&format!("Definition {definition} "));
    let start = start.expect("the certificate has the definition");
    let start = start + text[start..].find(":=").unwrap();
    let value = &text[start..start + text[start..].find(".\n").unwrap()];
    let at = start + value.find(from).expect("the value has the text to change");
    text.replace_range(at..at + from.len(), to);
    let theorem = text.lines().position(|line| line.starts_with("Theorem"));
    let outcome = coq().check(&Certificate { text });
    let Err(CoqError::Refused { file, complaint }) = outcome else {
        panic!("Coq did not refuse `{to}` for `{from}` in {definition}: {outcome:?}");
    };
    let line = complaint
        .rsplit(", line ")
        .next()
        .unwrap()
        .split(',')
        .next();
    let line = line.and_then(|line| line.parse::<usize>().ok());
    assert!(file == "Certificate.v" && line > theorem, "{complaint}");
}
