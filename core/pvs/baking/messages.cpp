#include "core/pvs/baking/messages.h"

namespace sightline {
namespace {

constexpr int kLeader = 0;
constexpr std::string_view kMessageName = "a message between ranks";
constexpr std::size_t kBytesInBroadcast = 1U << 20U;

void answer(Ranks& ranks, const Ranks::Message& request, const Exchange& exchange) {
  ByteReader in(request.bytes, kMessageName);
  const std::uint32_t wanted = in.varint();
  std::vector<Entry> finished;
  while (in.left() > 0) finished.push_back(Entry::read(in));

  ByteWriter out;
  for (const Assignment& assignment : exchange(finished, wanted)) {
    out.varint(assignment.task);
    out.text(assignment.earlierNotes);
  }
  ranks.send(request.from, out.bytes());
}

}  // namespace

std::vector<Assignment> exchangeWithLeader(Ranks& ranks, const std::vector<Entry>& finished, std::uint32_t wanted) {
  ByteWriter out;
  out.varint(wanted);
  for (const Entry& entry : finished) entry.write(out);
  ranks.send(kLeader, out.bytes());

  std::optional<Ranks::Message> reply;
  while (!reply) reply = ranks.receive();
  std::vector<Assignment> batch;
  for (ByteReader in(reply->bytes, kMessageName); in.left() > 0;)
    batch.push_back({in.varint(), std::string(in.text())});
  return batch;
}

void takeLeave(Ranks& ranks) { ranks.send(kLeader, ""); }

void serveFollowers(Ranks& ranks, const Exchange& exchange, const std::stop_token& stop) {
  for (int present = ranks.count() - 1; present > 0 && !stop.stop_requested();) {
    const std::optional<Ranks::Message> request = ranks.receive();
    if (!request) continue;
    if (request->bytes.empty())
      --present;
    else
      answer(ranks, *request, exchange);
  }
}

void shareResults(Ranks& ranks, std::size_t count, const std::function<Entry(std::size_t)>& resultOf,
                  const std::function<void(const Entry&)>& take) {
  for (std::size_t taken = 0; taken < count;) {
    ByteWriter out;
    for (std::size_t task = taken; ranks.leads() && task < count && out.bytes().size() < kBytesInBroadcast; ++task)
      resultOf(task).write(out);
    const std::string results = ranks.broadcast(out.bytes());
    for (ByteReader in(results, kMessageName); in.left() > 0; ++taken) take(Entry::read(in));
  }
}

}  // namespace sightline
