(** A type checker that builds the derivation, so that Coq can type a given program by computing. *)

From Coq Require Import List.
From Lamella Require Import Pcf.Source.
Import ListNotations.

Scheme Equality for type.

Local Notation "'do' x <- a ; b" := (match a with Some x => b | _ => None end)
  (at level 200, x pattern, a at level 100, b at level 200, only parsing).

Definition typed (π : context) (t : term) := {θ & typing π t θ}.

Definition conclude {π t θ} (D : typing π t θ) : option (typed π t) := Some (existT _ θ D).

Fixpoint position (π : context) (n : nat) : option {θ & member π n θ} :=
  match π, n with
  | [], _ => None
  | θ :: π, 0 => Some (existT _ θ (Here π θ))
  | _ :: π, S n => do existT _ θ x <- position π n; Some (existT _ θ (There x))
  end.

Definition expect {π t} (θ : type) (found : option (typed π t)) : option (typing π t θ) :=
  do existT _ θ' D <- found;
  match type_eq_dec θ' θ with
  | left same => Some (eq_rect θ' _ D θ same)
  | right _ => None
  end.

Fixpoint infer (π : context) (t : term) : option (typed π t) :=
  match t with
  | Lambda θ t => do existT _ _ D <- infer (θ :: π) t; conclude (TyAbs D)
  | Apply t u =>
      do existT _ (Arrow θ _) D <- infer π t; do E <- expect θ (infer π u); conclude (TyApp D E)
  | Var n => do existT _ _ x <- position π n; conclude (TyVar x)
  | Rec t =>
      let found := infer π t in
      do existT _ (Arrow θ _) _ <- found; do D <- expect (Arrow θ θ) found; conclude (TyRec D)
  | Const m => conclude (TyConst m)
  | Operate op [] => None
  | Operate op (t :: ts) =>
      let fix each ts : option (integers π ts) :=
        match ts with
        | [] => Some TyNil
        | u :: us => do E <- expect Int (infer π u); do Es <- each us; Some (TyCons E Es)
        end in
      do D <- expect Int (infer π t); do Ds <- each ts; conclude (TyOp op D Ds)
  | Pair t u => do existT _ _ D <- infer π t; do existT _ _ E <- infer π u; conclude (TyPair D E)
  | Fst t => do existT _ (Product _ _) D <- infer π t; conclude (TyFst D)
  | Snd t => do existT _ (Product _ _) D <- infer π t; conclude (TySnd D)
  | Ifz t u =>
      let found := infer π u in
      do D <- expect Int (infer π t); do existT _ (Product θ _) _ <- found;
      do E <- expect (Product θ θ) found; conclude (TyCond D E)
  end.

Definition check (t : term) : option (typing [] t Int) := expect Int (infer [] t).
