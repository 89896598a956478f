(** The D-CPS semantics (Figure 8) and the D-CPS machine (Figure 9). *)

From Coq Require Import List Arith.
From Lamella Require Import Need.Syntax Need.Heap.
From Lamella Require Need.Environment.
Import ListNotations.
Import Environment (capture).

(** A defunctionalised continuation, with the arguments that it has saved. *)
Inductive frame :=
| ALT (binder : option variable) (alts : list alternative) (σ : environment) (args : list value)
| UPD (p : address) (args : list value)
| CATCH (handler : value) (args : list value).

Inductive control :=
| E (e : expr) (σ : environment) (args : list value)
| A (o : outcome)
| Halted (w : normal).

Inductive rule :=
| Con | Lit | Accum | App1 | App25 | App45 | App4 | App5 | Letrec | Case | Match
| Prim | Raise | Catch | CatchCon | CatchApp | Handle | UpdateRaise | CaseRaise | Halt.

Definition applied (v : value) (args : list value) := E (call v []) [] args.

Section Dcps.
  Context `{Primitives}.

  Definition state : Type := heap closure * control * list frame.

  (** [derives Δ o s] is [s ↖ ⟨Δ, o⟩]. Every rule passes the result on as it is. *)
  Inductive derives (Δ : heap closure) (o : outcome) : state -> Prop :=
  | derives_Halt :
      derives Δ o (Δ, A o, [])
  | derives_Con Γ c atoms σ vs S :
      values_of σ atoms = Some vs ->
      derives Δ o (Γ, A (Normal (Data c vs)), S) ->
      derives Δ o (Γ, E (EConstruct c atoms) σ [], S)
  | derives_Lit Γ x σ v l S :
      value_of σ x = Some v -> resolve Γ v = Literal l ->
      derives Δ o (Γ, A (Normal (Basic l)), S) ->
      derives Δ o (Γ, E (EApply x []) σ [], S)
  | derives_Accum Γ x atoms σ v vs args S :
      atoms <> [] -> value_of σ x = Some v -> values_of σ atoms = Some vs ->
      derives Δ o (Γ, applied v (vs ++ args), S) ->
      derives Δ o (Γ, E (EApply x atoms) σ args, S)
  | derives_App1 Γ x σ p args S :
      value_of σ x = Some (Pointer p) -> lacks Γ p args ->
      derives Δ o (Γ, A (Normal (Partial p args)), S) ->
      derives Δ o (Γ, E (EApply x []) σ args, S)
  | derives_App25 Γ x σ p args xs e τ S :
      value_of σ x = Some (Pointer p) -> find Γ p = Some (Lambda xs (e, τ)) ->
      length xs <= length args ->
      derives Δ o (Γ, E e (combine xs args ++ τ) (skipn (length xs) args), S) ->
      derives Δ o (Γ, E (EApply x []) σ args, S)
  | derives_App45 Γ x σ p args e τ S :
      value_of σ x = Some (Pointer p) -> find Γ p = Some (Thunk (e, τ)) ->
      derives Δ o (write Γ p Hole, E e τ [], UPD p args :: S) ->
      derives Δ o (Γ, E (EApply x []) σ args, S)
  | derives_App4 Γ w p S :
      saturated w = true ->
      derives Δ o (update Γ p w, E (quote w) [] [], S) ->
      derives Δ o (Γ, A (Normal w), UPD p [] :: S)
  | derives_App5 Γ q qs p args S :
      derives Δ o (update Γ p (Partial q qs), applied (Pointer q) (qs ++ args), S) ->
      derives Δ o (Γ, A (Normal (Partial q qs)), UPD p args :: S)
  | derives_Letrec Γ bs e σ args σ' S :
      σ' = naming (fresh Γ) (names bs) ++ σ ->
      derives Δ o (allocate_all (capture σ') bs Γ, E e σ' args, S) ->
      derives Δ o (Γ, E (ELetrec bs e) σ args, S)
  | derives_Case Γ e z alts σ args S :
      derives Δ o (Γ, E e σ [], ALT z alts σ args :: S) ->
      derives Δ o (Γ, E (ECase e z alts) σ args, S)
  | derives_Match Γ w z alts σ args Γ' ρ body S :
      branch Γ z alts w = Some (Γ', ρ, body) ->
      derives Δ o (Γ', E body (ρ ++ σ) args, S) ->
      derives Δ o (Γ, A (Normal w), ALT z alts σ args :: S)
  | derives_Prim Γ op atoms σ vs args v Γ' S :
      values_of σ atoms = Some vs -> perform Γ op vs = Some (v, Γ') ->
      derives Δ o (Γ', applied v args, S) ->
      derives Δ o (Γ, E (EPrimitive op atoms) σ args, S)
  | derives_Raise Γ x σ v args S :
      value_of σ x = Some v ->
      derives Δ o (Γ, A (Thrown v), S) ->
      derives Δ o (Γ, E (ERaise x) σ args, S)
  | derives_Catch Γ x y σ v h args S :
      value_of σ x = Some v -> value_of σ y = Some h ->
      derives Δ o (Γ, applied v [], CATCH h args :: S) ->
      derives Δ o (Γ, E (ECatch x y) σ args, S)
  | derives_CatchCon Γ w h S :
      saturated w = true ->
      derives Δ o (Γ, A (Normal w), S) ->
      derives Δ o (Γ, A (Normal w), CATCH h [] :: S)
  | derives_CatchApp Γ q qs h args S :
      derives Δ o (Γ, applied (Pointer q) (qs ++ args), S) ->
      derives Δ o (Γ, A (Normal (Partial q qs)), CATCH h args :: S)
  | derives_Handle Γ v h args S :
      derives Δ o (Γ, applied h (v :: args), S) ->
      derives Δ o (Γ, A (Thrown v), CATCH h args :: S)
  | derives_UpdateRaise Γ v p args S :
      derives Δ o (abandon Γ p v, A (Thrown v), S) ->
      derives Δ o (Γ, A (Thrown v), UPD p args :: S)
  | derives_CaseRaise Γ v z alts σ args S :
      derives Δ o (Γ, A (Thrown v), S) ->
      derives Δ o (Γ, A (Thrown v), ALT z alts σ args :: S).

  Inductive step : state -> rule -> state -> Prop :=
  | step_Con Γ c atoms σ vs S :
      values_of σ atoms = Some vs ->
      step (Γ, E (EConstruct c atoms) σ [], S) Con (Γ, A (Normal (Data c vs)), S)
  | step_Lit Γ x σ v l S :
      value_of σ x = Some v -> resolve Γ v = Literal l ->
      step (Γ, E (EApply x []) σ [], S) Lit (Γ, A (Normal (Basic l)), S)
  | step_Accum Γ x atoms σ v vs args S :
      atoms <> [] -> value_of σ x = Some v -> values_of σ atoms = Some vs ->
      step (Γ, E (EApply x atoms) σ args, S) Accum (Γ, applied v (vs ++ args), S)
  | step_App1 Γ x σ p args S :
      value_of σ x = Some (Pointer p) -> lacks Γ p args ->
      step (Γ, E (EApply x []) σ args, S) App1 (Γ, A (Normal (Partial p args)), S)
  | step_App25 Γ x σ p args xs e τ S :
      value_of σ x = Some (Pointer p) -> find Γ p = Some (Lambda xs (e, τ)) ->
      length xs <= length args ->
      step (Γ, E (EApply x []) σ args, S) App25
           (Γ, E e (combine xs args ++ τ) (skipn (length xs) args), S)
  | step_App45 Γ x σ p args e τ S :
      value_of σ x = Some (Pointer p) -> find Γ p = Some (Thunk (e, τ)) ->
      step (Γ, E (EApply x []) σ args, S) App45 (write Γ p Hole, E e τ [], UPD p args :: S)
  | step_App4 Γ w p S :
      saturated w = true ->
      step (Γ, A (Normal w), UPD p [] :: S) App4 (update Γ p w, E (quote w) [] [], S)
  | step_App5 Γ q qs p args S :
      step (Γ, A (Normal (Partial q qs)), UPD p args :: S) App5
           (update Γ p (Partial q qs), applied (Pointer q) (qs ++ args), S)
  | step_Letrec Γ bs e σ args σ' S :
      σ' = naming (fresh Γ) (names bs) ++ σ ->
      step (Γ, E (ELetrec bs e) σ args, S) Letrec (allocate_all (capture σ') bs Γ, E e σ' args, S)
  | step_Case Γ e z alts σ args S :
      step (Γ, E (ECase e z alts) σ args, S) Case (Γ, E e σ [], ALT z alts σ args :: S)
  | step_Match Γ w z alts σ args Γ' ρ body S :
      branch Γ z alts w = Some (Γ', ρ, body) ->
      step (Γ, A (Normal w), ALT z alts σ args :: S) Match (Γ', E body (ρ ++ σ) args, S)
  | step_Prim Γ op atoms σ vs args v Γ' S :
      values_of σ atoms = Some vs -> perform Γ op vs = Some (v, Γ') ->
      step (Γ, E (EPrimitive op atoms) σ args, S) Prim (Γ', applied v args, S)
  | step_Raise Γ x σ v args S :
      value_of σ x = Some v ->
      step (Γ, E (ERaise x) σ args, S) Raise (Γ, A (Thrown v), S)
  | step_Catch Γ x y σ v h args S :
      value_of σ x = Some v -> value_of σ y = Some h ->
      step (Γ, E (ECatch x y) σ args, S) Catch (Γ, applied v [], CATCH h args :: S)
  | step_CatchCon Γ w h S :
      saturated w = true ->
      step (Γ, A (Normal w), CATCH h [] :: S) CatchCon (Γ, A (Normal w), S)
  | step_CatchApp Γ q qs h args S :
      step (Γ, A (Normal (Partial q qs)), CATCH h args :: S) CatchApp
           (Γ, applied (Pointer q) (qs ++ args), S)
  | step_Handle Γ v h args S :
      step (Γ, A (Thrown v), CATCH h args :: S) Handle (Γ, applied h (v :: args), S)
  | step_UpdateRaise Γ v p args S :
      step (Γ, A (Thrown v), UPD p args :: S) UpdateRaise (abandon Γ p v, A (Thrown v), S)
  | step_CaseRaise Γ v z alts σ args S :
      step (Γ, A (Thrown v), ALT z alts σ args :: S) CaseRaise (Γ, A (Thrown v), S)
  | step_Halt Γ w :
      step (Γ, A (Normal w), []) Halt (Γ, Halted w, []).

  (** Where a run ends. An exception that nothing catches is stuck. *)
  Definition final (Δ : heap closure) (o : outcome) : state :=
    (Δ, match o with Normal w => Halted w | Thrown _ => A o end, []).

  (** ** The step function *)

  Definition next_variable Γ (v : value) (args : list value) S : option (rule * state) :=
    match resolve Γ v, args with
    | Literal l, [] => Some (Lit, (Γ, A (Normal (Basic l)), S))
    | Literal _, _ => None
    | Pointer p, _ =>
        match find Γ p with
        | Some (Lambda xs (e, τ)) =>
            if length args <? length xs then Some (App1, (Γ, A (Normal (Partial p args)), S))
            else Some (App25, (Γ, E e (combine xs args ++ τ) (skipn (length xs) args), S))
        | Some (Thunk (e, τ)) => Some (App45, (write Γ p Hole, E e τ [], UPD p args :: S))
        | _ => None
        end
    end.

  Definition next_evaluate Γ e σ (args : list value) S : option (rule * state) :=
    match e with
    | EApply x atoms =>
        match value_of σ x, values_of σ atoms, atoms with
        | Some v, _, [] => next_variable Γ v args S
        | Some v, Some vs, _ => Some (Accum, (Γ, applied v (vs ++ args), S))
        | _, _, _ => None
        end
    | EConstruct c atoms =>
        match values_of σ atoms, args with
        | Some vs, [] => Some (Con, (Γ, A (Normal (Data c vs)), S))
        | _, _ => None
        end
    | ELetrec bs e =>
        let σ' := naming (fresh Γ) (names bs) ++ σ in
        Some (Letrec, (allocate_all (capture σ') bs Γ, E e σ' args, S))
    | ECase e z alts => Some (Case, (Γ, E e σ [], ALT z alts σ args :: S))
    | EPrimitive op atoms =>
        match option_map (perform Γ op) (values_of σ atoms) with
        | Some (Some (v, Γ')) => Some (Prim, (Γ', applied v args, S))
        | _ => None
        end
    | ERaise x => option_map (fun v => (Raise, (Γ, A (Thrown v), S))) (value_of σ x)
    | ECatch x y =>
        match value_of σ x, value_of σ y with
        | Some v, Some h => Some (Catch, (Γ, applied v [], CATCH h args :: S))
        | _, _ => None
        end
    end.

  Definition next (s : state) : option (rule * state) :=
    match s with
    | (Γ, E e σ args, stack) => next_evaluate Γ e σ args stack
    | (Γ, A (Normal w), []) => Some (Halt, (Γ, Halted w, []))
    | (Γ, A (Normal w), ALT z alts σ args :: stack) =>
        match branch Γ z alts w with
        | Some (Γ', ρ, body) => Some (Match, (Γ', E body (ρ ++ σ) args, stack))
        | None => None
        end
    | (Γ, A (Normal (Partial q qs)), UPD p args :: stack) =>
        Some (App5, (update Γ p (Partial q qs), applied (Pointer q) (qs ++ args), stack))
    | (Γ, A (Normal w), UPD p [] :: stack) => Some (App4, (update Γ p w, E (quote w) [] [], stack))
    | (Γ, A (Normal (Partial q qs)), CATCH _ args :: stack) =>
        Some (CatchApp, (Γ, applied (Pointer q) (qs ++ args), stack))
    | (Γ, A (Normal w), CATCH _ [] :: stack) => Some (CatchCon, (Γ, A (Normal w), stack))
    | (Γ, A (Thrown v), CATCH h args :: stack) => Some (Handle, (Γ, applied h (v :: args), stack))
    | (Γ, A (Thrown v), UPD p _ :: stack) => Some (UpdateRaise, (abandon Γ p v, A (Thrown v), stack))
    | (Γ, A (Thrown v), ALT _ _ _ _ :: stack) => Some (CaseRaise, (Γ, A (Thrown v), stack))
    | _ => None
    end.
End Dcps.
