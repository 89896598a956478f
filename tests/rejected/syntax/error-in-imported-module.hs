import Faulty
main = print value
