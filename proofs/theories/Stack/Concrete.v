(** The level [stack]: the paper's concrete machine (Figure 3). Its [sp] is the height of σ. *)

From Coq Require Import ZArith List.
From Lamella Require Import Stack.Syntax Stack.Compiler Stack.Bytecode Stack.Store.
Import ListNotations.

Inductive state := State (π : code) (up kp : Z) (σ : list (cell code)).

Inductive step : state -> rule -> state -> Prop :=
| step_const n π up kp σ : step (State (const n π) up kp σ) Const (State π up kp (Integer n :: σ))
| step_fetch l π up kp σ c : find static_link σ l up = Some c -> is_value c = true ->
    step (State (fetch l π) up kp σ) Fetch (State π up kp (c :: σ))
| step_operate o π up kp m n r σ : binary o m n = Some r ->
    step (State (operate o π) up kp (Integer n :: Integer m :: σ)) Operate
         (State π up kp (Integer r :: σ))
| step_brz a b π up kp c σ : is_value c = true ->
    step (State (brz a b π) up kp (c :: σ)) Brz
         (State (graft (if holds_zero c then b else a) π) up kp σ)
| step_close body π up kp σ :
    step (State (close body π) up kp σ) Close (State π up kp (Closure up body :: σ))
| step_jsr π up kp σ c link body rest : σ = c :: Closure link body :: rest ->
    step (State (jsr π) up kp σ) Jsr (State body (sp σ) (sp σ + 3) (push_continuation π up kp σ))
| step_rts up kp n σ π' up' kp' σ' : saved (Integer n :: σ) kp = Some (π', up', kp', σ') ->
    step (State rts up kp (Integer n :: σ)) Rts (State π' up' kp' (Integer n :: σ'))
| step_save_cont π body up kp σ :
    step (State (save_cont π body) up kp σ) SaveCont
         (State body (sp σ + 2) (sp σ + 5)
                (push_continuation π up kp (Continuation (sp σ + 5) :: Pointer up :: σ)))
| step_throw up kp k n σ π' up' kp' σ' :
    saved (Continuation k :: Integer n :: σ) k = Some (π', up', kp', σ') ->
    step (State throw up kp (Continuation k :: Integer n :: σ)) Throw
         (State π' up' kp' (Integer n :: σ')).

Definition start (π : code) := State π (-1) 0 [].

Definition result (s : state) :=
  match s with State rts _ 0 (Integer n :: _) => Some n | _ => None end.

Definition resume (r : rule) (σ : list (cell code)) (k n : Z) :=
  match saved σ k with
  | Some (π, up, kp, σ) => Some (r, State π up kp (Integer n :: σ))
  | None => None
  end.

Definition next (s : state) : option (rule * state) :=
  let (π, up, kp, σ) := s in
  match π, σ with
  | const n π, _ => Some (Const, State π up kp (Integer n :: σ))
  | fetch l π, _ =>
      match find static_link σ l up with
      | Some c => if is_value c then Some (Fetch, State π up kp (c :: σ)) else None
      | None => None
      end
  | operate o π, Integer n :: Integer m :: σ =>
      match binary o m n with
      | Some r => Some (Operate, State π up kp (Integer r :: σ))
      | None => None
      end
  | brz a b π, c :: σ =>
      if is_value c then Some (Brz, State (graft (if holds_zero c then b else a) π) up kp σ)
      else None
  | close body π, _ => Some (Close, State π up kp (Closure up body :: σ))
  | jsr π, _ :: Closure _ body :: _ =>
      Some (Jsr, State body (sp σ) (sp σ + 3) (push_continuation π up kp σ))
  | rts, Integer n :: _ => resume Rts σ kp n
  | save_cont π body, _ =>
      Some (SaveCont,
            State body (sp σ + 2) (sp σ + 5)
                  (push_continuation π up kp (Continuation (sp σ + 5) :: Pointer up :: σ)))
  | throw, Continuation k :: Integer n :: _ => resume Throw σ k n
  | _, _ => None
  end.
