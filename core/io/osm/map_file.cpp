#include "core/io/osm/map_file.h"

#include <bzlib.h>
#include <zlib.h>

#include <filesystem>

#include "core/io/reader.h"

namespace sightline::osm {

/// Follows one packed stream after another, as parallel packers write them.
class MapFile::Unpacker {
 public:
  Unpacker() = default;
  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;
  virtual ~Unpacker() = default;

  /// Leaves in each span what it has not used. Returns false for damaged data.
  virtual bool unpack(std::span<char>& input, std::span<char>& output) = 0;
};

namespace {

constexpr std::size_t kPackedChunk = 1U << 16U;
/// Real maps swell 10 to 25 times.
constexpr std::uint64_t kMostSwelling = 200;
constexpr std::uint64_t kHarmlessSize = 64U << 20U;

/// Both libraries describe their buffers alike.
template <class Stream, class Step>
int runOver(Stream& stream, std::span<char>& input, std::span<char>& output, const Step& step) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(input.data());
  stream.avail_in = static_cast<unsigned>(input.size());
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(output.data());
  stream.avail_out = static_cast<unsigned>(output.size());
  const int status = step();
  input = input.last(stream.avail_in);
  output = output.last(stream.avail_out);
  return status;
}

class Gzip final : public MapFile::Unpacker {
 public:
  Gzip() {
    constexpr int kExpectGzipHeader = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kExpectGzipHeader) != Z_OK) throw std::bad_alloc();
  }
  ~Gzip() override { inflateEnd(&stream_); }

  bool unpack(std::span<char>& input, std::span<char>& output) override {
    const int status = runOver(stream_, input, output, [this] { return inflate(&stream_, Z_NO_FLUSH); });
    return status == Z_STREAM_END ? inflateReset(&stream_) == Z_OK : status == Z_OK || status == Z_BUF_ERROR;
  }

 private:
  z_stream stream_{};
};

class Bzip2 final : public MapFile::Unpacker {
 public:
  Bzip2() { start(); }
  ~Bzip2() override { BZ2_bzDecompressEnd(&stream_); }

  bool unpack(std::span<char>& input, std::span<char>& output) override {
    const int status = runOver(stream_, input, output, [this] { return BZ2_bzDecompress(&stream_); });
    if (status != BZ_STREAM_END) return status == BZ_OK;
    BZ2_bzDecompressEnd(&stream_);
    start();
    return true;
  }

 private:
  void start() {
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }

  bz_stream stream_{};
};

}  // namespace

MapFile::MapFile(const std::string& path, Progress progress)
    : stream_(path, std::ios::binary), progress_(std::move(progress)) {
  std::error_code failure;
  size_ = std::filesystem::file_size(path, failure);
  if (failure || !stream_) throw FormatError("it cannot be read");
  const std::string start = readPacked(3);
  if (start.starts_with("\x1F\x8B")) unpacker_ = std::make_unique<Gzip>();
  if (start == "BZh") unpacker_ = std::make_unique<Bzip2>();
  stream_.clear();
  stream_.seekg(0);
  taken_ = 0;
}

MapFile::~MapFile() = default;

std::string MapFile::read(std::size_t count) {
  if (!unpacker_) return readPacked(count);
  std::string bytes(count, '\0');
  std::span<char> room = bytes;
  for (bool advances = true; advances && !room.empty();) {
    if (pending_.empty()) pending_ = packed_ = readPacked(kPackedChunk);
    const std::size_t before = pending_.size() + room.size();
    if (!unpacker_->unpack(pending_, room)) throw FormatError("the compressed data is damaged");
    advances = pending_.size() + room.size() < before;
  }
  bytes.resize(count - room.size());
  countUnpacked(bytes.size());
  return bytes;
}

void MapFile::countUnpacked(std::uint64_t bytes) {
  unpacked_ += bytes;
  if (unpacked_ > kHarmlessSize + kMostSwelling * taken_)
    throw FormatError("it unpacks to over " + std::to_string(kMostSwelling) + " times its size, which no map does");
}

std::string MapFile::readPacked(std::size_t count) {
  progress_.report(kReadingStage, static_cast<double>(taken_) / static_cast<double>(size_ + 1));
  std::string bytes(std::min<std::uint64_t>(count, size_ - taken_), '\0');
  if (!stream_.read(bytes.data(), std::ssize(bytes))) throw FormatError("it cannot be read to its end");
  taken_ += bytes.size();
  return bytes;
}

}  // namespace sightline::osm
