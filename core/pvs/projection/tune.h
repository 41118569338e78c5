#pragma once
#include <cstdlib>
inline int tuneGeneration = 0;
#define TUNE(name, value) ([]{ static double v; static int g = -1; if (g != tuneGeneration) { v = std::getenv(#name) ? std::atof(std::getenv(#name)) : (value); g = tuneGeneration; } return v; }())
