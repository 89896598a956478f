(** The calculus of closures: Definitions 1 and 2 of Rodríguez, Fridlender and Pagano,
    "A Certified Extension of the Krivine Machine for a Call-by-Name Higher-Order Imperative
    Language". *)

From Coq Require Import Arith List NArith.
Import ListNotations.

Inductive term :=
| Lambda (body : term)
| Apply (function argument : term)
| Index (n : nat).

Definition church (n : N) : term := Lambda (Lambda (N.iter n (Apply (Index 1)) (Index 0))).

(** [c ::= t[e] | c c'] *)
Inductive closure :=
| Close (t : term) (e : list closure)
| Join (function argument : closure).

(** A step is named after its axiom, however often (ν) is used to reach that. *)
Inductive rule := Beta | App | Var.

Inductive step : closure -> rule -> closure -> Prop :=
| step_Beta t e c : step (Join (Close (Lambda t) e) c) Beta (Close t (c :: e))
| step_App t t' e : step (Close (Apply t t') e) App (Join (Close t e) (Close t' e))
| step_Var n e c : nth_error e n = Some c -> step (Close (Index n) e) Var c
| step_Nu c1 r c1' c2 : step c1 r c1' -> step (Join c1 c2) r (Join c1' c2).

Fixpoint next (c : closure) : option (rule * closure) :=
  match c with
  | Close (Lambda _) _ => None
  | Close (Apply t t') e => Some (App, Join (Close t e) (Close t' e))
  | Close (Index n) e => option_map (pair Var) (nth_error e n)
  | Join (Close (Lambda t) e) c2 => Some (Beta, Close t (c2 :: e))
  | Join c1 c2 => option_map (fun '(r, c1') => (r, Join c1' c2)) (next c1)
  end.

(** ** The term that a closure stands for *)

(** Every index in the term is below [depth], or bound inside it. *)
Fixpoint bound (depth : nat) (t : term) : bool :=
  match t with
  | Lambda body => bound (S depth) body
  | Apply function argument => bound depth function && bound depth argument
  | Index n => n <? depth
  end.

Definition closed t := bound 0 t = true.

(** Replaces the free variables of a term that lies under [depth] lambdas by closed terms. *)
Fixpoint instantiate (values : nat -> term) (depth : nat) (t : term) : term :=
  match t with
  | Lambda body => Lambda (instantiate values (S depth) body)
  | Apply t1 t2 => Apply (instantiate values depth t1) (instantiate values depth t2)
  | Index n => if n <? depth then Index n else values (n - depth)
  end.

(** [read (e.n)], with no other entry read: environments share so much that reading them all
    takes exponential time. A closed term never reaches the first case. *)
Definition entry {A} (read : A -> term) :=
  fix entry (e : list A) (n : nat) : term :=
    match e, n with
    | [], _ => Lambda (Index 0)
    | c :: _, 0 => read c
    | _ :: e, S n => entry e n
    end.

Fixpoint read_back (c : closure) : term :=
  match c with
  | Close t e => instantiate (entry read_back e) 0 t
  | Join c1 c2 => Apply (read_back c1) (read_back c2)
  end.
