(** The level [stored-program]: the machine of the paper's Figure 4. A step is one whole fetch and
    execute cycle. *)

From Coq Require Import ZArith List.
From Lamella Require Import Stack.Syntax Stack.Bytecode Stack.Store Stack.Assembler.
Import ListNotations.

Inductive state := State (ip up kp : Z) (σ : list (cell Z)).

Definition start := State 0 (-1) 0 [].

Section Machine.
  Variable M : list word.
  Notation "'M[' p ']=' w" := (word_at M p = Some w) (at level 70).

  Inductive step : state -> rule -> state -> Prop :=
  | step_const ip up kp σ n : M[ip]= OpConst -> M[ip + 1]= WInteger n ->
      step (State ip up kp σ) Const (State (ip + 2) up kp (Integer n :: σ))
  | step_fetch ip up kp σ l c : M[ip]= OpFetch -> M[ip + 1]= WLocation l ->
      find static_link σ l up = Some c -> is_value c = true ->
      step (State ip up kp σ) Fetch (State (ip + 2) up kp (c :: σ))
  | step_operate ip up kp σ o m n r : M[ip]= OpOperate o -> binary o m n = Some r ->
      step (State ip up kp (Integer n :: Integer m :: σ)) Operate
           (State (ip + 1) up kp (Integer r :: σ))
  | step_brz ip up kp σ c p : M[ip]= OpBrz -> M[ip + 1]= WTarget p -> is_value c = true ->
      step (State ip up kp (c :: σ)) Brz (State (if holds_zero c then ip + 2 else p) up kp σ)
  | step_close ip up kp σ p : M[ip]= OpClose -> M[ip + 1]= WTarget p ->
      step (State ip up kp σ) Close (State (ip + 2) up kp (Closure up p :: σ))
  | step_jsr ip up kp σ c link body rest : M[ip]= OpJsr -> σ = c :: Closure link body :: rest ->
      step (State ip up kp σ) Jsr
           (State body (sp σ) (sp σ + 3) (push_continuation (ip + 1) up kp σ))
  | step_rts ip up kp σ n ip' up' kp' σ' : M[ip]= OpRts ->
      saved (Integer n :: σ) kp = Some (ip', up', kp', σ') ->
      step (State ip up kp (Integer n :: σ)) Rts (State ip' up' kp' (Integer n :: σ'))
  | step_save_cont ip up kp σ p : M[ip]= OpSaveCont -> M[ip + 1]= WTarget p ->
      step (State ip up kp σ) SaveCont
           (State (ip + 2) (sp σ + 2) (sp σ + 5)
                  (push_continuation p up kp (Continuation (sp σ + 5) :: Pointer up :: σ)))
  | step_throw ip up kp σ k n ip' up' kp' σ' : M[ip]= OpThrow ->
      saved (Continuation k :: Integer n :: σ) k = Some (ip', up', kp', σ') ->
      step (State ip up kp (Continuation k :: Integer n :: σ)) Throw
           (State ip' up' kp' (Integer n :: σ'))
  | step_goto ip up kp σ p : M[ip]= OpGoto -> M[ip + 1]= WTarget p ->
      step (State ip up kp σ) Goto (State p up kp σ).

  Definition result (s : state) :=
    let (ip, _, kp, σ) := s in
    match word_at M ip, kp, σ with Some OpRts, 0, Integer n :: _ => Some n | _, _, _ => None end.

  Definition resume (r : rule) (σ : list (cell Z)) (k n : Z) :=
    match saved σ k with
    | Some (ip, up, kp, σ) => Some (r, State ip up kp (Integer n :: σ))
    | None => None
    end.

  Definition next (s : state) : option (rule * state) :=
    let (ip, up, kp, σ) := s in
    match word_at M ip, word_at M (ip + 1), σ with
    | Some OpConst, Some (WInteger n), _ => Some (Const, State (ip + 2) up kp (Integer n :: σ))
    | Some OpFetch, Some (WLocation l), _ =>
        match find static_link σ l up with
        | Some c => if is_value c then Some (Fetch, State (ip + 2) up kp (c :: σ)) else None
        | None => None
        end
    | Some (OpOperate o), _, Integer n :: Integer m :: σ =>
        match binary o m n with
        | Some r => Some (Operate, State (ip + 1) up kp (Integer r :: σ))
        | None => None
        end
    | Some OpBrz, Some (WTarget p), c :: σ =>
        if is_value c then Some (Brz, State (if holds_zero c then ip + 2 else p) up kp σ) else None
    | Some OpClose, Some (WTarget p), _ => Some (Close, State (ip + 2) up kp (Closure up p :: σ))
    | Some OpJsr, _, _ :: Closure _ body :: _ =>
        Some (Jsr, State body (sp σ) (sp σ + 3) (push_continuation (ip + 1) up kp σ))
    | Some OpRts, _, Integer n :: _ => resume Rts σ kp n
    | Some OpSaveCont, Some (WTarget p), _ =>
        Some (SaveCont, State (ip + 2) (sp σ + 2) (sp σ + 5)
                          (push_continuation p up kp (Continuation (sp σ + 5) :: Pointer up :: σ)))
    | Some OpThrow, _, Continuation k :: Integer n :: _ => resume Throw σ k n
    | Some OpGoto, Some (WTarget p), _ => Some (Goto, State p up kp σ)
    | _, _, _ => None
    end.
End Machine.
