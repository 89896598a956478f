(** The linear program store M of the paper's section 8, and the assembler that fills it. *)

From Coq Require Import ZArith List.
From Lamella Require Import Stack.Syntax Stack.Compiler.
Import ListNotations.
Open Scope Z_scope.

Inductive word :=
| OpConst | OpFetch | OpOperate (o : operator) | OpBrz | OpClose | OpJsr | OpRts | OpSaveCont
| OpThrow | OpGoto
| WInteger (n : Z) | WLocation (l : location) | WTarget (p : Z).

(** M(p) *)
Definition word_at (M : list word) (p : Z) := if p <? 0 then None else nth_error M (Z.to_nat p).

(** What a block does in place of its [rts]: just that, a [goto] to the code that follows it, or
    nothing, since that code is stored next. *)
Inductive exit := Returns | Jumps | Continues.

(** The exit of a block that has other words stored after it. *)
Definition apart (e : exit) := match e with Continues => Jumps | _ => e end.

Fixpoint size (π : code) (e : exit) : Z :=
  match π with
  | const _ π | fetch _ π => 2 + size π e
  | operate _ π | jsr π => 1 + size π e
  | brz a b π => 2 + size b Jumps + size a Continues + size π e
  | close body π => 2 + size π (apart e) + size body Returns
  | save_cont π body => 2 + size body Returns + size π e
  | rts => match e with Returns => 1 | Jumps => 2 | Continues => 0 end
  | throw => 1
  end.

(** The words of [π], to be stored at [p]. Unless it returns, the code that follows is at [join]. *)
Fixpoint emit (π : code) (e : exit) (join p : Z) : list word :=
  match π with
  | const n π => OpConst :: WInteger n :: emit π e join (p + 2)
  | fetch l π => OpFetch :: WLocation l :: emit π e join (p + 2)
  | operate o π => OpOperate o :: emit π e join (p + 1)
  | jsr π => OpJsr :: emit π e join (p + 1)
  | brz a b π =>
      let nonzero := p + 2 + size b Jumps in
      let after := nonzero + size a Continues in
      OpBrz :: WTarget nonzero ::
      emit b Jumps after (p + 2) ++ emit a Continues after nonzero ++ emit π e join after
  | close body π =>
      let entry := p + 2 + size π (apart e) in
      OpClose :: WTarget entry :: emit π (apart e) join (p + 2) ++ emit body Returns 0 entry
  | save_cont π body =>
      let after := p + 2 + size body Returns in
      OpSaveCont :: WTarget after :: emit body Returns 0 (p + 2) ++ emit π e join after
  | rts => match e with Returns => [OpRts] | Jumps => [OpGoto; WTarget join] | Continues => [] end
  | throw => [OpThrow]
  end.

Definition assemble (π : code) := emit π Returns 0 0.
