// The empty Node program: the baseline for start-up, and the measure of Node's own memory.
