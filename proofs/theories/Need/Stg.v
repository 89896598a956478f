(** The STG machine (Figure 10). Its stack is that of the D-CPS machine. *)

From Coq Require Import List Arith.
From Lamella Require Import Need.Syntax Need.Heap.
From Lamella Require Need.Environment Need.Dcps.
Import ListNotations.
Import Environment (capture) Dcps (frame(..)).

Inductive instruction :=
| Eval (e : expr) (σ : environment) (args : list value)
| Enter (v : value) (args : list value)
| Return (w : normal)
| Unwind (v : value)
| Halted (w : normal).

Inductive rule :=
| Accum | App25 | Letrec | Case | Con | Match | App45 | App4Con | App1App5
| App1Match | App1Catch | App1Halt | HaltCon
| Lit | Prim | Raise | Catch | CatchCon | Handle | UpdateRaise | CaseRaise.

Section Stg.
  Context `{Primitives}.

  Definition state : Type := heap closure * instruction * list frame.

  Inductive step : state -> rule -> state -> Prop :=
  | step_Accum Γ x atoms σ v vs args S :
      value_of σ x = Some v -> values_of σ atoms = Some vs ->
      step (Γ, Eval (EApply x atoms) σ args, S) Accum (Γ, Enter v (vs ++ args), S)
  | step_App25 Γ p args xs e τ S :
      find Γ p = Some (Lambda xs (e, τ)) -> length xs <= length args ->
      step (Γ, Enter (Pointer p) args, S) App25
           (Γ, Eval e (combine xs args ++ τ) (skipn (length xs) args), S)
  | step_Letrec Γ bs e σ args σ' S :
      σ' = naming (fresh Γ) (names bs) ++ σ ->
      step (Γ, Eval (ELetrec bs e) σ args, S) Letrec
           (allocate_all (capture σ') bs Γ, Eval e σ' args, S)
  | step_Case Γ e z alts σ args S :
      step (Γ, Eval (ECase e z alts) σ args, S) Case (Γ, Eval e σ [], ALT z alts σ args :: S)
  | step_Con Γ c atoms σ vs S :
      values_of σ atoms = Some vs ->
      step (Γ, Eval (EConstruct c atoms) σ [], S) Con (Γ, Return (Data c vs), S)
  | step_Match Γ w z alts σ args Γ' ρ body S :
      branch Γ z alts w = Some (Γ', ρ, body) ->
      step (Γ, Return w, ALT z alts σ args :: S) Match (Γ', Eval body (ρ ++ σ) args, S)
  | step_App45 Γ p args e τ S :
      find Γ p = Some (Thunk (e, τ)) ->
      step (Γ, Enter (Pointer p) args, S) App45 (write Γ p Hole, Eval e τ [], UPD p args :: S)
  | step_App4Con Γ w p S :
      saturated w = true ->
      step (Γ, Return w, UPD p [] :: S) App4Con (update Γ p w, Return w, S)
  | step_App1App5 Γ q qs p args S :
      lacks Γ q qs ->
      step (Γ, Enter (Pointer q) qs, UPD p args :: S) App1App5
           (update Γ p (Partial q qs), Enter (Pointer q) (qs ++ args), S)
  | step_App1Match Γ q qs z alts σ args Γ' ρ body S :
      lacks Γ q qs -> branch Γ z alts (Partial q qs) = Some (Γ', ρ, body) ->
      step (Γ, Enter (Pointer q) qs, ALT z alts σ args :: S) App1Match
           (Γ', Eval body (ρ ++ σ) args, S)
  | step_App1Catch Γ q qs h args S :
      lacks Γ q qs ->
      step (Γ, Enter (Pointer q) qs, CATCH h args :: S) App1Catch
           (Γ, Enter (Pointer q) (qs ++ args), S)
  | step_App1Halt Γ q qs :
      lacks Γ q qs ->
      step (Γ, Enter (Pointer q) qs, []) App1Halt (Γ, Halted (Partial q qs), [])
  | step_HaltCon Γ w :
      step (Γ, Return w, []) HaltCon (Γ, Halted w, [])
  | step_Lit Γ v l S :
      resolve Γ v = Literal l ->
      step (Γ, Enter v [], S) Lit (Γ, Return (Basic l), S)
  | step_Prim Γ op atoms σ vs args v Γ' S :
      values_of σ atoms = Some vs -> perform Γ op vs = Some (v, Γ') ->
      step (Γ, Eval (EPrimitive op atoms) σ args, S) Prim (Γ', Enter v args, S)
  | step_Raise Γ x σ v args S :
      value_of σ x = Some v ->
      step (Γ, Eval (ERaise x) σ args, S) Raise (Γ, Unwind v, S)
  | step_Catch Γ x y σ v h args S :
      value_of σ x = Some v -> value_of σ y = Some h ->
      step (Γ, Eval (ECatch x y) σ args, S) Catch (Γ, Enter v [], CATCH h args :: S)
  | step_CatchCon Γ w h S :
      saturated w = true ->
      step (Γ, Return w, CATCH h [] :: S) CatchCon (Γ, Return w, S)
  | step_Handle Γ v h args S :
      step (Γ, Unwind v, CATCH h args :: S) Handle (Γ, Enter h (v :: args), S)
  | step_UpdateRaise Γ v p args S :
      step (Γ, Unwind v, UPD p args :: S) UpdateRaise (abandon Γ p v, Unwind v, S)
  | step_CaseRaise Γ v z alts σ args S :
      step (Γ, Unwind v, ALT z alts σ args :: S) CaseRaise (Γ, Unwind v, S).

  (** Where a run ends. An exception that nothing catches is stuck. *)
  Definition final (Δ : heap closure) (o : outcome) : state :=
    (Δ, match o with Normal w => Halted w | Thrown v => Unwind v end, []).

  (** ** The step function *)

  Definition next_eval Γ e σ (args : list value) S : option (rule * state) :=
    match e with
    | EApply x atoms =>
        match value_of σ x, values_of σ atoms with
        | Some v, Some vs => Some (Accum, (Γ, Enter v (vs ++ args), S))
        | _, _ => None
        end
    | EConstruct c atoms =>
        match values_of σ atoms, args with
        | Some vs, [] => Some (Con, (Γ, Return (Data c vs), S))
        | _, _ => None
        end
    | ELetrec bs e =>
        let σ' := naming (fresh Γ) (names bs) ++ σ in
        Some (Letrec, (allocate_all (capture σ') bs Γ, Eval e σ' args, S))
    | ECase e z alts => Some (Case, (Γ, Eval e σ [], ALT z alts σ args :: S))
    | EPrimitive op atoms =>
        match option_map (perform Γ op) (values_of σ atoms) with
        | Some (Some (v, Γ')) => Some (Prim, (Γ', Enter v args, S))
        | _ => None
        end
    | ERaise x => option_map (fun v => (Raise, (Γ, Unwind v, S))) (value_of σ x)
    | ECatch x y =>
        match value_of σ x, value_of σ y with
        | Some v, Some h => Some (Catch, (Γ, Enter v [], CATCH h args :: S))
        | _, _ => None
        end
    end.

  Definition next_branch (r : rule) Γ w z alts σ args S : option (rule * state) :=
    match branch Γ z alts w with
    | Some (Γ', ρ, body) => Some (r, (Γ', Eval body (ρ ++ σ) args, S))
    | None => None
    end.

  Definition next_partial Γ q qs (stack : list frame) : option (rule * state) :=
    match stack with
    | UPD p args :: stack =>
        Some (App1App5, (update Γ p (Partial q qs), Enter (Pointer q) (qs ++ args), stack))
    | ALT z alts σ args :: stack => next_branch App1Match Γ (Partial q qs) z alts σ args stack
    | CATCH _ args :: stack => Some (App1Catch, (Γ, Enter (Pointer q) (qs ++ args), stack))
    | [] => Some (App1Halt, (Γ, Halted (Partial q qs), []))
    end.

  Definition next_enter Γ (v : value) (args : list value) S : option (rule * state) :=
    match resolve Γ v, args with
    | Literal l, [] => Some (Lit, (Γ, Return (Basic l), S))
    | Literal _, _ => None
    | Pointer p, _ =>
        match find Γ p with
        | Some (Lambda xs (e, τ)) =>
            if length args <? length xs then next_partial Γ p args S
            else Some (App25, (Γ, Eval e (combine xs args ++ τ) (skipn (length xs) args), S))
        | Some (Thunk (e, τ)) => Some (App45, (write Γ p Hole, Eval e τ [], UPD p args :: S))
        | _ => None
        end
    end.

  Definition next (s : state) : option (rule * state) :=
    match s with
    | (Γ, Eval e σ args, stack) => next_eval Γ e σ args stack
    | (Γ, Enter v args, stack) => next_enter Γ v args stack
    | (Γ, Return w, []) => Some (HaltCon, (Γ, Halted w, []))
    | (Γ, Return w, ALT z alts σ args :: stack) => next_branch Match Γ w z alts σ args stack
    | (Γ, Return w, UPD p [] :: stack) =>
        if saturated w then Some (App4Con, (update Γ p w, Return w, stack)) else None
    | (Γ, Return w, CATCH _ [] :: stack) =>
        if saturated w then Some (CatchCon, (Γ, Return w, stack)) else None
    | (Γ, Unwind v, CATCH h args :: stack) => Some (Handle, (Γ, Enter h (v :: args), stack))
    | (Γ, Unwind v, UPD p _ :: stack) => Some (UpdateRaise, (abandon Γ p v, Unwind v, stack))
    | (Γ, Unwind v, ALT _ _ _ _ :: stack) => Some (CaseRaise, (Γ, Unwind v, stack))
    | _ => None
    end.
End Stg.
