#!/usr/bin/env lamella
main = putStrLn "run as a script"
