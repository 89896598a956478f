(** The language of Wand and Oliva, "Proving the Correctness of Storage Representations", with
    integer literals and more operators. *)

From Coq Require Import ZArith.
From Lamella Require Export Library.Operators.
Open Scope Z_scope.

(** Names are numbered. The same number is the same name, so an inner binder hides an outer. *)
Definition name := N.

Inductive expr :=
| ELiteral (n : Z)
| EVariable (x : name)
| EArithmetic (o : operator) (left right : expr)
| EIf (test nonzero zero : expr)
| EApply (procedure argument : expr)
| ERec (f x : name) (body : expr)
| ECatch (k : name) (body : expr)
| EThrow (k : name) (value : expr).
