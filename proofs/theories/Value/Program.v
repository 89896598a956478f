(** Programs (section 5), with section 12's command for a tail call. *)

From Coq Require Import Arith Bool List.
From Lamella Require Import Value.Calculus.
Import ListNotations.

Inductive program :=
| ret
| var (n : nat) (P : program)
| lam (Q P : program)
| app (P : program)
| tailapp.

(** Whether [app; ret] is compiled to [tailapp], or left as in the paper's figures. *)
Inductive calls := Tail | Paper.

Definition call (mode : calls) (P : program) : program :=
  match mode, P with
  | Tail, ret => tailapp
  | _, _ => app P
  end.

Fixpoint γ (mode : calls) (s : term) (P : program) : program :=
  match s with
  | Var n => var n P
  | App s t => γ mode s (γ mode t (call mode P))
  | Lam s => lam (γ mode s ret) P
  end.

Fixpoint δ (P : program) (A : list term) : option (list term) :=
  match P, A with
  | ret, _ => Some A
  | var n P, _ => δ P (Var n :: A)
  | lam Q P, _ => match δ Q [] with Some [s] => δ P (Lam s :: A) | _ => None end
  | app P, t :: s :: A => δ P (App s t :: A)
  | tailapp, t :: s :: A => Some (App s t :: A)
  | _, _ => None
  end.

Definition represents P s := δ P [] = Some [s].

(** Replaces the variable [k] by the abstraction whose body is [R]. *)
Fixpoint instantiate (P : program) (k : nat) (R : program) : program :=
  match P with
  | ret => ret
  | var n P => if n =? k then lam R (instantiate P k R) else var n (instantiate P k R)
  | lam Q P => lam (instantiate Q (S k) R) (instantiate P k R)
  | app P => app (instantiate P k R)
  | tailapp => tailapp
  end.

(** Every free variable of [P] is below [k]. *)
Fixpoint below (P : program) (k : nat) : bool :=
  match P with
  | ret | tailapp => true
  | var n P => (n <? k) && below P k
  | lam Q P => below Q (S k) && below P k
  | app P => below P k
  end.
