(** The level [denotation]: the semantic chain (Figure 3), and a program's meaning as its limit.

    No fixed point is taken inside the chain, so its elements need no continuity: a function type
    denotes all functions. *)

From Coq Require Import List ZArith.
From Lamella Require Import Pcf.Source.
Import ListNotations.

(** ** Domains (Definition 2.3). [None] is ⊥, and neither functions nor pairs are lifted. *)

Fixpoint domain (θ : type) : Type :=
  match θ with
  | Int => option Z
  | Arrow θ θ' => domain θ -> domain θ'
  | Product θ θ' => domain θ * domain θ'
  end.

Fixpoint bottom (θ : type) : domain θ :=
  match θ with
  | Int => None
  | Arrow _ θ' => fun _ => bottom θ'
  | Product θ θ' => (bottom θ, bottom θ')
  end.

Fixpoint valuation (π : context) : Type :=
  match π with [] => unit | θ :: π => domain θ * valuation π end.

Fixpoint lookup {π n θ} (x : member π n θ) : valuation π -> domain θ :=
  match x with
  | Here _ _ => fun γ => fst γ
  | There x => fun γ => lookup x (snd γ)
  end.

(** [op] on the integers [ms] and then the elements [ds]. It is ⊥ if one of those is, and for a
    zero divisor. *)
Fixpoint strict (op : operator) (ms : list Z) (ds : list (option Z)) : option Z :=
  match ds with
  | [] => operate op ms
  | None :: _ => None
  | Some m :: ds => strict op (ms ++ [m]) ds
  end.

Definition choose {θ} (test : option Z) (halves : domain θ * domain θ) : domain θ :=
  match test with
  | None => bottom θ
  | Some m => if (m =? 0)%Z then fst halves else snd halves
  end.

Definition meanings {π} (meaning : forall t, typing π t Int -> option Z) :=
  fix each {ts} (Ds : integers π ts) : list (option Z) :=
    match Ds with
    | TyNil => []
    | TyCons D Ds => meaning _ D :: each Ds
    end.

(** ** The chain *)

Fixpoint chain (i : nat) {π t θ} (D : typing π t θ) (γ : valuation π) : domain θ :=
  match i with
  | 0 => bottom θ
  | S i =>
      match D in typing _ _ θ return domain θ with
      | TyAbs D => fun a => chain i D (a, γ)
      | TyApp D E => chain i D γ (chain i E γ)
      | TyVar x => lookup x γ
      | TyRec D => chain i D γ (chain i (TyRec D) γ)
      | TyConst m => Some m
      | TyOp op D Ds => strict op [] (chain i D γ :: meanings (fun _ E => chain i E γ) Ds)
      | TyPair D E => (chain i D γ, chain i E γ)
      | TyFst D => fst (chain i D γ)
      | TySnd D => snd (chain i D γ)
      | TyCond D E => choose (chain i D γ) (chain i E γ)
      end
  end.

(** ** Its limit, for a program. The integers are flat, so a limit other than ⊥ is attained. *)

Definition denotes {t} (D : typing [] t Int) (m : Z) := exists i, chain i D tt = Some m.

Definition denotes_bottom {t} (D : typing [] t Int) := forall i, chain i D tt = None.

(** [t] is a program, and its meaning is [m]. *)
Definition evaluates (t : term) (m : Z) := exists D : typing [] t Int, denotes D m.
