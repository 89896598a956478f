(** The naive stack machine (section 6), and the term that a state stands for. *)

From Coq Require Import List.
From Lamella Require Import Value.Calculus Value.Program Value.Refinement.
Import ListNotations.

(** The control stack and the argument stack. *)
Definition state : Type := list program * list program.

Inductive rule := Ret | Lam | App | TailApp.

Inductive step : state -> rule -> state -> Prop :=
| step_Ret T V : step (ret :: T, V) Ret (T, V)
| step_Lam Q P T V : step (lam Q P :: T, V) Lam (P :: T, Q :: V)
| step_App P T R Q V : step (app P :: T, R :: Q :: V) App (instantiate Q 0 R :: P :: T, V)
| step_TailApp T R Q V : step (tailapp :: T, R :: Q :: V) TailApp (instantiate Q 0 R :: T, V).

Definition machine := {|
  transition := step;
  label_of r := match r with Ret | Lam => τ | App | TailApp => β end;
|}.

Definition load (P : program) : state := ([P], []).

Definition next (a : state) : option (rule * state) :=
  match a with
  | (ret :: T, V) => Some (Ret, (T, V))
  | (lam Q P :: T, V) => Some (Lam, (P :: T, Q :: V))
  | (app P :: T, R :: Q :: V) => Some (App, (instantiate Q 0 R :: P :: T, V))
  | (tailapp :: T, R :: Q :: V) => Some (TailApp, (instantiate Q 0 R :: T, V))
  | _ => None
  end.

(** ** Decompilation *)

Fixpoint δ_arguments (V : list program) : option (list term) :=
  match V with
  | [] => Some []
  | P :: V =>
      match δ P [], δ_arguments V with
      | Some [s], Some A => Some (Calculus.Lam s :: A)
      | _, _ => None
      end
  end.

Fixpoint δ_control (T : list program) (A : list term) : option (list term) :=
  match T with
  | [] => Some A
  | P :: T => match δ P A with Some B => δ_control T B | None => None end
  end.

Definition refines (a : state) (s : term) :=
  exists A, δ_arguments (snd a) = Some A /\ δ_control (fst a) A = Some [s].

Definition decompile (a : state) : option term :=
  match δ_arguments (snd a) with
  | Some A => match δ_control (fst a) A with Some [s] => Some s | _ => None end
  | None => None
  end.
