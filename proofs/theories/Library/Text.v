(** Input and output that a reader of a certificate can read. *)

From Coq Require Import List ZArith Strings.Byte.

Record text := Text { characters : list byte }.

Declare Scope text_scope.
Delimit Scope text_scope with text.
String Notation text Text characters : text_scope.

(** The bytes of the pieces, one after another. *)
Definition ascii (pieces : list text) : list Z :=
  map (fun b => Z.of_N (Byte.to_N b)) (flat_map characters pieces).
