#include "core/support/chained_hash.h"

#include <xxhash.h>

namespace sightline {

void ChainedHash::addBytes(const void* bytes, std::size_t size) { hash_ = XXH3_64bits_withSeed(bytes, size, hash_); }

}  // namespace sightline
