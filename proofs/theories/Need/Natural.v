(** The natural semantics (Figure 2): [evaluates Γ e Δ o] is [Γ : e ↓ Δ : o]. *)

From Coq Require Import List.
From Lamella Require Import Need.Syntax Need.Heap.
Import ListNotations.

Section Natural.
  Context `{Primitives}.

  Inductive evaluates : heap expr -> expr -> heap expr -> outcome -> Prop :=
  | Con Γ c vs :
      evaluates Γ (EConstruct c (map Val vs)) Γ (Normal (Data c vs))
  | Lit Γ v l :
      resolve Γ v = Literal l ->
      evaluates Γ (call v []) Γ (Normal (Basic l))
  | App1 Γ p vs :
      lacks Γ p vs ->
      evaluates Γ (call (Pointer p) vs) Γ (Normal (Partial p vs))
  | App2 Γ p vs xs e Δ o :
      find Γ p = Some (Lambda xs e) -> length xs = length vs ->
      evaluates Γ (instantiate (combine xs vs) e) Δ o ->
      evaluates Γ (call (Pointer p) vs) Δ o
  | App3 Γ p vs xs e Δ q qs Θ o :
      find Γ p = Some (Lambda xs e) -> length xs < length vs ->
      evaluates Γ (instantiate (combine xs vs) e) Δ (Normal (Partial q qs)) ->
      evaluates Δ (call (Pointer q) (qs ++ skipn (length xs) vs)) Θ o ->
      evaluates Γ (call (Pointer p) vs) Θ o
  | App4 Γ p e Δ w :
      find Γ p = Some (Thunk e) -> saturated w = true ->
      evaluates (write Γ p Hole) e Δ (Normal w) ->
      evaluates Γ (call (Pointer p) []) (update Δ p w) (Normal w)
  | App5 Γ p vs e Δ q qs Θ o :
      find Γ p = Some (Thunk e) ->
      evaluates (write Γ p Hole) e Δ (Normal (Partial q qs)) ->
      evaluates (update Δ p (Partial q qs)) (call (Pointer q) (qs ++ vs)) Θ o ->
      evaluates Γ (call (Pointer p) vs) Θ o
  | Letrec Γ bs e ρ Δ o :
      ρ = naming (fresh Γ) (names bs) ->
      evaluates (allocate_all (supply ρ) bs Γ) (instantiate ρ e) Δ o ->
      evaluates Γ (ELetrec bs e) Δ o
  | Case Γ e z alts Δ w Δ' ρ body Θ o :
      evaluates Γ e Δ (Normal w) ->
      branch Δ z alts w = Some (Δ', ρ, body) ->
      evaluates Δ' (instantiate ρ body) Θ o ->
      evaluates Γ (ECase e z alts) Θ o
  | Prim Γ op vs v Δ Θ o :
      perform Γ op vs = Some (v, Δ) ->
      evaluates Δ (call v []) Θ o ->
      evaluates Γ (EPrimitive op (map Val vs)) Θ o
  | Raise Γ v :
      evaluates Γ (ERaise (Val v)) Γ (Thrown v)
  | Catch Γ v h Δ w :
      evaluates Γ (call v []) Δ (Normal w) ->
      evaluates Γ (ECatch (Val v) (Val h)) Δ (Normal w)
  | Handle Γ v h Δ thrown Θ o :
      evaluates Γ (call v []) Δ (Thrown thrown) ->
      evaluates Δ (call h [thrown]) Θ o ->
      evaluates Γ (ECatch (Val v) (Val h)) Θ o
  | App3Raise Γ p vs xs e Δ thrown :
      find Γ p = Some (Lambda xs e) -> length xs < length vs ->
      evaluates Γ (instantiate (combine xs vs) e) Δ (Thrown thrown) ->
      evaluates Γ (call (Pointer p) vs) Δ (Thrown thrown)
  | UpdateRaise Γ p vs e Δ thrown :
      find Γ p = Some (Thunk e) ->
      evaluates (write Γ p Hole) e Δ (Thrown thrown) ->
      evaluates Γ (call (Pointer p) vs) (abandon Δ p thrown) (Thrown thrown)
  | CaseRaise Γ e z alts Δ thrown :
      evaluates Γ e Δ (Thrown thrown) ->
      evaluates Γ (ECase e z alts) Δ (Thrown thrown).
End Natural.
