(** Idealized Algol: Definition 37 of Rodríguez, Fridlender and Pagano, "A Certified Extension of
    the Krivine Machine for a Call-by-Name Higher-Order Imperative Language", with output,
    recursion, pairs and a conditional. *)

From Coq Require Import List ZArith.
From Lamella Require Import Library.Operators.
Import ListNotations.

Definition location := nat.

Inductive term :=
| TLambda (body : term)
| TApply (function argument : term)
| TVar (n : nat)
| TConst (k : Z)
| TOperate (o : operator) (t1 t2 : term)
| TLocation (l : location)
| TDeref (variable : term)
| TNewVar (body : term)
| TSequence (t1 t2 : term)
| TAssign (variable value : term)
| TSkip
| TPrint (value : term)
| TRec (function : term)
| TPair (t0 t1 : term)
| TFst (pair : term)
| TSnd (pair : term)
| TIfz (test branches : term).

(** [t[e]] *)
Inductive closure := Close (t : term) (e : list closure).

(** The paper's store, the oldest cell first, and what has been printed, the newest first. *)
Record store := Store { cells : list Z; printed : list Z }.

Definition empty := Store [] [].
Definition size σ := length (cells σ).
Definition output σ := rev_append (printed σ) [].

(** [σ ▷ k] *)
Definition extend σ k := Store (cells σ ++ [k]) (printed σ).

(** From [σ ▷ k] to [σ]. *)
Definition shrink σ : option store :=
  match cells σ with
  | [] => None
  | _ => Some (Store (removelast (cells σ)) (printed σ))
  end.

(** [σ(l)] *)
Definition fetch σ (l : location) := nth_error (cells σ) l.

Fixpoint replace (l : location) (k : Z) (cells : list Z) :=
  match cells, l with
  | [], _ => []
  | _ :: rest, 0 => k :: rest
  | cell :: rest, S l => cell :: replace l k rest
  end.

(** [σ[l ↦ k]] *)
Definition update σ l k := Store (replace l k (cells σ)) (printed σ).

Definition emit σ k := Store (cells σ) (k :: printed σ).
