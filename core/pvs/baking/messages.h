#pragma once

#include <stop_token>

#include "core/pvs/baking/ranks.h"
#include "core/pvs/baking/worker.h"

/// What the ranks say to each other. Each pair of functions is the two ends of one conversation.
namespace sightline {

/// Carries an `Exchange` out with the leader.
std::vector<Assignment> exchangeWithLeader(Ranks& ranks, const std::vector<Entry>& finished, std::uint32_t wanted);
/// Tells the leader that this rank has done with the stage.
void takeLeave(Ranks& ranks);
/// Answers the other ranks until all have taken leave, or until it is stopped.
void serveFollowers(Ranks& ranks, const Exchange& exchange, const std::stop_token& stop);

/// Passes the results of `count` tasks to `take` on every rank, in order. Only the leader calls `resultOf`.
void shareResults(Ranks& ranks, std::size_t count, const std::function<Entry(std::size_t task)>& resultOf,
                  const std::function<void(const Entry& result)>& take);

}  // namespace sightline
