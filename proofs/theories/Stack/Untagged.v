(** The level [untagged]: the stored-program machine with bare integers for cells (section 9).

    A word has two fields, its digits in the base [radix]: a pointer above, and below it one more
    than the address of a closure's body. Nothing is tested but that a cell exists. *)

From Coq Require Import ZArith List.
From Lamella Require Import Stack.Syntax Stack.Bytecode Stack.Store Stack.Assembler.
Import ListNotations.

Inductive state := State (ip up kp : Z) (σ : list Z).

Definition start := State 0 (-1) 0 [].

Section Machine.
  Variable M : list word.
  Notation "'M[' p ']=' w" := (word_at M p = Some w) (at level 70).

  Definition radix := Z.of_nat (length M) + 1.
  Definition pack (up low : Z) := up * radix + low.
  Definition up_field (w : Z) := w / radix.
  Definition ip_field (w : Z) := w mod radix - 1.
  Definition link (w : Z) := Some (up_field w).

  Definition push_words (next up kp : Z) (σ : list Z) := next :: pack up 0 :: pack kp 0 :: σ.

  (** The state after [w] has replaced the frame at [k]. *)
  Definition resume (σ : list Z) (k w : Z) :=
    match from k σ with
    | ip :: up :: kp :: _ :: _ :: σ => Some (State ip (up_field up) (up_field kp) (w :: σ))
    | _ => None
    end.

  Inductive step : state -> rule -> state -> Prop :=
  | step_const ip up kp σ n : M[ip]= OpConst -> M[ip + 1]= WInteger n ->
      step (State ip up kp σ) Const (State (ip + 2) up kp (n :: σ))
  | step_fetch ip up kp σ l w : M[ip]= OpFetch -> M[ip + 1]= WLocation l ->
      find link σ l up = Some w ->
      step (State ip up kp σ) Fetch (State (ip + 2) up kp (w :: σ))
  | step_operate ip up kp σ o m n r : M[ip]= OpOperate o -> binary o m n = Some r ->
      step (State ip up kp (n :: m :: σ)) Operate (State (ip + 1) up kp (r :: σ))
  | step_brz ip up kp σ w p : M[ip]= OpBrz -> M[ip + 1]= WTarget p ->
      step (State ip up kp (w :: σ)) Brz (State (if w =? 0 then ip + 2 else p) up kp σ)
  | step_close ip up kp σ p : M[ip]= OpClose -> M[ip + 1]= WTarget p ->
      step (State ip up kp σ) Close (State (ip + 2) up kp (pack up (p + 1) :: σ))
  | step_jsr ip up kp σ w callee rest : M[ip]= OpJsr -> σ = w :: callee :: rest ->
      step (State ip up kp σ) Jsr
           (State (ip_field callee) (sp σ) (sp σ + 3) (push_words (ip + 1) up kp σ))
  | step_rts ip up kp σ w s : M[ip]= OpRts -> resume (w :: σ) kp w = Some s ->
      step (State ip up kp (w :: σ)) Rts s
  | step_save_cont ip up kp σ p : M[ip]= OpSaveCont -> M[ip + 1]= WTarget p ->
      step (State ip up kp σ) SaveCont
           (State (ip + 2) (sp σ + 2) (sp σ + 5) (push_words p up kp (sp σ + 5 :: pack up 0 :: σ)))
  | step_throw ip up kp σ k w s : M[ip]= OpThrow -> resume (k :: w :: σ) k w = Some s ->
      step (State ip up kp (k :: w :: σ)) Throw s
  | step_goto ip up kp σ p : M[ip]= OpGoto -> M[ip + 1]= WTarget p ->
      step (State ip up kp σ) Goto (State p up kp σ).

  Definition result (s : state) :=
    let (ip, _, kp, σ) := s in
    match word_at M ip, kp, σ with Some OpRts, 0, w :: _ => Some w | _, _, _ => None end.

  Definition next (s : state) : option (rule * state) :=
    let (ip, up, kp, σ) := s in
    match word_at M ip, word_at M (ip + 1), σ with
    | Some OpConst, Some (WInteger n), _ => Some (Const, State (ip + 2) up kp (n :: σ))
    | Some OpFetch, Some (WLocation l), _ =>
        match find link σ l up with
        | Some w => Some (Fetch, State (ip + 2) up kp (w :: σ))
        | None => None
        end
    | Some (OpOperate o), _, n :: m :: σ =>
        match binary o m n with
        | Some r => Some (Operate, State (ip + 1) up kp (r :: σ))
        | None => None
        end
    | Some OpBrz, Some (WTarget p), w :: σ =>
        Some (Brz, State (if w =? 0 then ip + 2 else p) up kp σ)
    | Some OpClose, Some (WTarget p), _ => Some (Close, State (ip + 2) up kp (pack up (p + 1) :: σ))
    | Some OpJsr, _, _ :: callee :: _ =>
        Some (Jsr, State (ip_field callee) (sp σ) (sp σ + 3) (push_words (ip + 1) up kp σ))
    | Some OpRts, _, w :: _ => match resume σ kp w with Some s => Some (Rts, s) | None => None end
    | Some OpSaveCont, Some (WTarget p), _ =>
        Some (SaveCont,
              State (ip + 2) (sp σ + 2) (sp σ + 5)
                    (push_words p up kp (sp σ + 5 :: pack up 0 :: σ)))
    | Some OpThrow, _, k :: w :: _ =>
        match resume σ k w with Some s => Some (Throw, s) | None => None end
    | Some OpGoto, Some (WTarget p), _ => Some (Goto, State p up kp σ)
    | _, _, _ => None
    end.
End Machine.
