(** Closures and the closure machine (sections 7 and 8), and the naive state that a state stands
    for. *)

From Coq Require Import Arith Bool List.
From Lamella Require Import Value.Program Value.Refinement.
From Lamella Require Value.NaiveStack.
Import ListNotations.

Inductive closure := close (P : program) (E : list closure).

(** The control stack and the argument stack. *)
Definition state : Type := list closure * list closure.

Inductive rule := Ret | Var | Lam | App | TailApp.

Inductive step : state -> rule -> state -> Prop :=
| step_Ret E T V : step (close ret E :: T, V) Ret (T, V)
| step_Var n P E T V e :
    nth_error E n = Some e -> step (close (var n P) E :: T, V) Var (close P E :: T, e :: V)
| step_Lam Q P E T V : step (close (lam Q P) E :: T, V) Lam (close P E :: T, close Q E :: V)
| step_App P E T e Q F V :
    step (close (app P) E :: T, e :: close Q F :: V) App (close Q (e :: F) :: close P E :: T, V)
| step_TailApp E T e Q F V :
    step (close tailapp E :: T, e :: close Q F :: V) TailApp (close Q (e :: F) :: T, V).

Definition machine := {|
  transition := step;
  label_of r := match r with Ret | Var | Lam => τ | App | TailApp => β end;
|}.

Definition load (P : program) : state := ([close P []], []).

Definition next (a : state) : option (rule * state) :=
  match a with
  | (close ret _ :: T, V) => Some (Ret, (T, V))
  | (close (var n P) E :: T, V) =>
      option_map (fun e => (Var, (close P E :: T, e :: V))) (nth_error E n)
  | (close (lam Q P) E :: T, V) => Some (Lam, (close P E :: T, close Q E :: V))
  | (close (app P) E :: T, e :: close Q F :: V) =>
      Some (App, (close Q (e :: F) :: close P E :: T, V))
  | (close tailapp _ :: T, e :: close Q F :: V) => Some (TailApp, (close Q (e :: F) :: T, V))
  | _ => None
  end.

(** ** Decompilation *)

(** Parallel substitution for the variables from [k] up. The paper's list [W] is given by its lookup
    function, so that computing δ never unfolds a closure that is not used. *)
Fixpoint instantiate_all (P : program) (k : nat) (W : nat -> option program) : program :=
  match P with
  | ret => ret
  | var n P =>
      match (if n <? k then None else W (n - k)) with
      | Some Q => lam Q (instantiate_all P k W)
      | None => var n (instantiate_all P k W)
      end
  | lam Q P => lam (instantiate_all Q (S k) W) (instantiate_all P k W)
  | app P => app (instantiate_all P k W)
  | tailapp => tailapp
  end.

(** [nth_error (map f E) n] *)
Definition nth_mapped (f : closure -> program) :=
  fix nth (E : list closure) (n : nat) : option program :=
    match E, n with
    | [], _ => None
    | e :: _, 0 => Some (f e)
    | _ :: E, S n => nth E n
    end.

Fixpoint δ_value (e : closure) : program :=
  let (P, E) := e in instantiate_all P 1 (nth_mapped δ_value E).

Definition δ_task (e : closure) : program :=
  let (P, E) := e in instantiate_all P 0 (nth_mapped δ_value E).

Fixpoint closed_value (e : closure) : bool :=
  let (P, E) := e in below P (S (length E)) && forallb closed_value E.

Definition closed_task (e : closure) : bool :=
  let (P, E) := e in below P (length E) && forallb closed_value E.

Definition closed_state (a : state) := forallb closed_task (fst a) && forallb closed_value (snd a).

Definition δ_state (a : state) : NaiveStack.state := (map δ_task (fst a), map δ_value (snd a)).

Definition refines (a : state) (b : NaiveStack.state) := closed_state a = true /\ δ_state a = b.
