//! A node of a syntax tree, which can be dropped, cloned and printed however deep the tree is.

use std::fmt;

use lamella_source::{Span, deeper};

pub struct Node<T> {
    pub span: Span,
    /// Absent only while the node is being taken apart.
    kind: Option<Box<T>>,
}

impl<T> Node<T> {
    pub fn new(span: Span, kind: T) -> Node<T> {
        let kind = Some(Box::new(kind));
        Node { span, kind }
    }

    pub fn kind(&self) -> &T {
        self.kind.as_ref().expect("a live node has a kind")
    }

    pub fn into_kind(mut self) -> T {
        *self.kind.take().expect("a live node has a kind")
    }
}

impl<T> Drop for Node<T> {
    fn drop(&mut self) {
        if let Some(kind) = self.kind.take() {
            deeper(|| drop(kind));
        }
    }
}

impl<T: Clone> Clone for Node<T> {
    fn clone(&self) -> Node<T> {
        deeper(|| Node::new(self.span, self.kind().clone()))
    }
}

impl<T: fmt::Debug> fmt::Debug for Node<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        deeper(|| self.kind().fmt(f))
    }
}
