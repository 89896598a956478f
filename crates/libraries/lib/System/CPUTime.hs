-- | The processor time that the program has used, in picoseconds.
module System.CPUTime (getCPUTime, cpuTimePrecision) where

import Lamella.Host (ask, processorTime)

-- | Where the host has no clock, it is always zero.
getCPUTime :: IO Integer
getCPUTime = (\ticks -> toInteger (max 0 ticks) * cpuTimePrecision) <$> ask processorTime 0

cpuTimePrecision :: Integer
cpuTimePrecision = 1000
