\documentclass{article}
\begin{document}
The greeting comes first.
\begin{code}
greeting = "\\end{code} in a string"
\end{code}
Then the rest: main = undefined
\begin{code}
main = putStrLn greeting
\end{code}
\end{document}
