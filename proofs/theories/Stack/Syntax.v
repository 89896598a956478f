(** The language of Wand and Oliva, "Proving the Correctness of Storage Representations", with
    integer literals and more operators. *)

From Coq Require Import ZArith.
Open Scope Z_scope.

(** Names are numbered. The same number is the same name, so an inner binder hides an outer. *)
Definition name := N.

Inductive operator := Add | Subtract | Multiply | Divide | Modulo | Less | Equal.

Inductive expr :=
| ELiteral (n : Z)
| EVariable (x : name)
| EArithmetic (o : operator) (left right : expr)
| EIf (test nonzero zero : expr)
| EApply (procedure argument : expr)
| ERec (f x : name) (body : expr)
| ECatch (k : name) (body : expr)
| EThrow (k : name) (value : expr).

(** Division rounds down, and there is no result for a zero divisor. *)
Definition arithmetic (o : operator) (m n : Z) : option Z :=
  match o with
  | Add => Some (m + n)
  | Subtract => Some (m - n)
  | Multiply => Some (m * n)
  | Divide => if n =? 0 then None else Some (m / n)
  | Modulo => if n =? 0 then None else Some (m mod n)
  | Less => Some (Z.b2z (m <? n))
  | Equal => Some (Z.b2z (m =? n))
  end.
