(** The argument-accumulating semantics (Figure 6): [evaluates Γ e args Δ o] is
    [⟨Γ, e, args⟩ ⇓ ⟨Δ, o⟩]. The accumulator of a result is held in [Partial]. *)

From Coq Require Import List.
From Lamella Require Import Need.Syntax Need.Heap.
Import ListNotations.

Section Accumulator.
  Context `{Primitives}.

  Inductive evaluates : heap expr -> expr -> list value -> heap expr -> outcome -> Prop :=
  | Con Γ c vs :
      evaluates Γ (EConstruct c (map Val vs)) [] Γ (Normal (Data c vs))
  | Lit Γ v l :
      resolve Γ v = Literal l ->
      evaluates Γ (call v []) [] Γ (Normal (Basic l))
  | Accum Γ v vs args Δ o :
      vs <> [] ->
      evaluates Γ (call v []) (vs ++ args) Δ o ->
      evaluates Γ (call v vs) args Δ o
  | App1 Γ p args :
      lacks Γ p args ->
      evaluates Γ (call (Pointer p) []) args Γ (Normal (Partial p args))
  | App25 Γ p args xs e Δ o :
      find Γ p = Some (Lambda xs e) -> length xs <= length args ->
      evaluates Γ (instantiate (combine xs args) e) (skipn (length xs) args) Δ o ->
      evaluates Γ (call (Pointer p) []) args Δ o
  | App4 Γ p e Δ w :
      find Γ p = Some (Thunk e) -> saturated w = true ->
      evaluates (write Γ p Hole) e [] Δ (Normal w) ->
      evaluates Γ (call (Pointer p) []) [] (update Δ p w) (Normal w)
  | App5 Γ p args e Δ q qs Θ o :
      find Γ p = Some (Thunk e) ->
      evaluates (write Γ p Hole) e [] Δ (Normal (Partial q qs)) ->
      evaluates (update Δ p (Partial q qs)) (call (Pointer q) []) (qs ++ args) Θ o ->
      evaluates Γ (call (Pointer p) []) args Θ o
  | Letrec Γ bs e args ρ Δ o :
      ρ = naming (fresh Γ) (names bs) ->
      evaluates (allocate_all (supply ρ) bs Γ) (instantiate ρ e) args Δ o ->
      evaluates Γ (ELetrec bs e) args Δ o
  | Case Γ e z alts args Δ w Δ' ρ body Θ o :
      evaluates Γ e [] Δ (Normal w) ->
      branch Δ z alts w = Some (Δ', ρ, body) ->
      evaluates Δ' (instantiate ρ body) args Θ o ->
      evaluates Γ (ECase e z alts) args Θ o
  | Prim Γ op vs args v Δ Θ o :
      perform Γ op vs = Some (v, Δ) ->
      evaluates Δ (call v []) args Θ o ->
      evaluates Γ (EPrimitive op (map Val vs)) args Θ o
  | Raise Γ v args :
      evaluates Γ (ERaise (Val v)) args Γ (Thrown v)
  | Catch Γ v h Δ w :
      saturated w = true ->
      evaluates Γ (call v []) [] Δ (Normal w) ->
      evaluates Γ (ECatch (Val v) (Val h)) [] Δ (Normal w)
  | CatchApp Γ v h args Δ q qs Θ o :
      evaluates Γ (call v []) [] Δ (Normal (Partial q qs)) ->
      evaluates Δ (call (Pointer q) []) (qs ++ args) Θ o ->
      evaluates Γ (ECatch (Val v) (Val h)) args Θ o
  | Handle Γ v h args Δ thrown Θ o :
      evaluates Γ (call v []) [] Δ (Thrown thrown) ->
      evaluates Δ (call h []) (thrown :: args) Θ o ->
      evaluates Γ (ECatch (Val v) (Val h)) args Θ o
  | UpdateRaise Γ p args e Δ thrown :
      find Γ p = Some (Thunk e) ->
      evaluates (write Γ p Hole) e [] Δ (Thrown thrown) ->
      evaluates Γ (call (Pointer p) []) args (abandon Δ p thrown) (Thrown thrown)
  | CaseRaise Γ e z alts args Δ thrown :
      evaluates Γ e [] Δ (Thrown thrown) ->
      evaluates Γ (ECase e z alts) args Δ (Thrown thrown).
End Accumulator.
