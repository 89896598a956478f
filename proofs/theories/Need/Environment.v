(** The explicit environment semantics (Figure 7): [evaluates Γ e σ args Δ o] is
    [⟨Γ, e, σ, args⟩ ⇓ ⟨Δ, o⟩]. A result holds values, so it needs no environment. *)

From Coq Require Import List.
From Lamella Require Import Need.Syntax Need.Heap.
Import ListNotations.

(** The closure of [λ xs. e] in [σ]. *)
Definition capture (σ : environment) (xs : list variable) (e : expr) : closure := (e, trim σ xs e).

Section Environment.
  Context `{Primitives}.

  Inductive evaluates :
    heap closure -> expr -> environment -> list value -> heap closure -> outcome -> Prop :=
  | Con Γ c atoms σ vs :
      values_of σ atoms = Some vs ->
      evaluates Γ (EConstruct c atoms) σ [] Γ (Normal (Data c vs))
  | Lit Γ x σ v l :
      value_of σ x = Some v -> resolve Γ v = Literal l ->
      evaluates Γ (EApply x []) σ [] Γ (Normal (Basic l))
  | Accum Γ x atoms σ v vs args Δ o :
      atoms <> [] -> value_of σ x = Some v -> values_of σ atoms = Some vs ->
      evaluates Γ (call v []) [] (vs ++ args) Δ o ->
      evaluates Γ (EApply x atoms) σ args Δ o
  | App1 Γ x σ p args :
      value_of σ x = Some (Pointer p) -> lacks Γ p args ->
      evaluates Γ (EApply x []) σ args Γ (Normal (Partial p args))
  | App25 Γ x σ p args xs e τ Δ o :
      value_of σ x = Some (Pointer p) -> find Γ p = Some (Lambda xs (e, τ)) ->
      length xs <= length args ->
      evaluates Γ e (combine xs args ++ τ) (skipn (length xs) args) Δ o ->
      evaluates Γ (EApply x []) σ args Δ o
  | App4 Γ x σ p e τ Δ w :
      value_of σ x = Some (Pointer p) -> find Γ p = Some (Thunk (e, τ)) -> saturated w = true ->
      evaluates (write Γ p Hole) e τ [] Δ (Normal w) ->
      evaluates Γ (EApply x []) σ [] (update Δ p w) (Normal w)
  | App5 Γ x σ p args e τ Δ q qs Θ o :
      value_of σ x = Some (Pointer p) -> find Γ p = Some (Thunk (e, τ)) ->
      evaluates (write Γ p Hole) e τ [] Δ (Normal (Partial q qs)) ->
      evaluates (update Δ p (Partial q qs)) (call (Pointer q) []) [] (qs ++ args) Θ o ->
      evaluates Γ (EApply x []) σ args Θ o
  | Letrec Γ bs e σ args σ' Δ o :
      σ' = naming (fresh Γ) (names bs) ++ σ ->
      evaluates (allocate_all (capture σ') bs Γ) e σ' args Δ o ->
      evaluates Γ (ELetrec bs e) σ args Δ o
  | Case Γ e z alts σ args Δ w Δ' ρ body Θ o :
      evaluates Γ e σ [] Δ (Normal w) ->
      branch Δ z alts w = Some (Δ', ρ, body) ->
      evaluates Δ' body (ρ ++ σ) args Θ o ->
      evaluates Γ (ECase e z alts) σ args Θ o
  | Prim Γ op atoms σ vs args v Δ Θ o :
      values_of σ atoms = Some vs -> perform Γ op vs = Some (v, Δ) ->
      evaluates Δ (call v []) [] args Θ o ->
      evaluates Γ (EPrimitive op atoms) σ args Θ o
  | Raise Γ x σ v args :
      value_of σ x = Some v ->
      evaluates Γ (ERaise x) σ args Γ (Thrown v)
  | Catch Γ x y σ v h Δ w :
      value_of σ x = Some v -> value_of σ y = Some h -> saturated w = true ->
      evaluates Γ (call v []) [] [] Δ (Normal w) ->
      evaluates Γ (ECatch x y) σ [] Δ (Normal w)
  | CatchApp Γ x y σ v h args Δ q qs Θ o :
      value_of σ x = Some v -> value_of σ y = Some h ->
      evaluates Γ (call v []) [] [] Δ (Normal (Partial q qs)) ->
      evaluates Δ (call (Pointer q) []) [] (qs ++ args) Θ o ->
      evaluates Γ (ECatch x y) σ args Θ o
  | Handle Γ x y σ v h args Δ thrown Θ o :
      value_of σ x = Some v -> value_of σ y = Some h ->
      evaluates Γ (call v []) [] [] Δ (Thrown thrown) ->
      evaluates Δ (call h []) [] (thrown :: args) Θ o ->
      evaluates Γ (ECatch x y) σ args Θ o
  | UpdateRaise Γ x σ p args e τ Δ thrown :
      value_of σ x = Some (Pointer p) -> find Γ p = Some (Thunk (e, τ)) ->
      evaluates (write Γ p Hole) e τ [] Δ (Thrown thrown) ->
      evaluates Γ (EApply x []) σ args (abandon Δ p thrown) (Thrown thrown)
  | CaseRaise Γ e z alts σ args Δ thrown :
      evaluates Γ e σ [] Δ (Thrown thrown) ->
      evaluates Γ (ECase e z alts) σ args Δ (Thrown thrown).
End Environment.
