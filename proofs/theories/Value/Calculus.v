(** The call-by-value calculus L (section 3): the meaning of a term. *)

From Coq Require Import Arith Bool.

Inductive term := Var (n : nat) | App (s t : term) | Lam (s : term).

(** Simple substitution, which captures if [u] is open. *)
Fixpoint substitute (s : term) (k : nat) (u : term) : term :=
  match s with
  | Var n => if n =? k then u else Var n
  | App s t => App (substitute s k u) (substitute t k u)
  | Lam s => Lam (substitute s (S k) u)
  end.

Inductive reduces : term -> term -> Prop :=
| reduces_beta s t : reduces (App (Lam s) (Lam t)) (substitute s 0 (Lam t))
| reduces_function s s' t : reduces s s' -> reduces (App s t) (App s' t)
| reduces_argument s t t' : reduces t t' -> reduces (App (Lam s) t) (App (Lam s) t').

(** Every free variable of [s] is below [k]. *)
Fixpoint bound (s : term) (k : nat) : bool :=
  match s with
  | Var n => n <? k
  | App s t => bound s k && bound t k
  | Lam s => bound s (S k)
  end.

Definition closed s := bound s 0 = true.

Inductive abstraction : term -> Prop := abstraction_lam s : abstraction (Lam s).

Inductive stuck : term -> Prop :=
| stuck_variable n : stuck (Var n)
| stuck_function s t : stuck s -> stuck (App s t)
| stuck_argument s t : stuck t -> stuck (App (Lam s) t).

(** The calculus as a level of the tower, with its one rule. *)
Inductive rule : Set := Beta.

Definition step s (_ : rule) t := reduces s t.

Fixpoint reduct (s : term) : option term :=
  match s with
  | App (Lam s) (Lam t) => Some (substitute s 0 (Lam t))
  | App (Lam s) t => option_map (App (Lam s)) (reduct t)
  | App s t => option_map (fun s' => App s' t) (reduct s)
  | _ => None
  end.

Definition next s := option_map (pair Beta) (reduct s).
