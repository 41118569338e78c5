#pragma once

#include <memory>

#include "app/command.h"

namespace sightline {

std::unique_ptr<Command> makeViewCommand();
std::unique_ptr<Command> makeInfoCommand();
std::unique_ptr<Command> makeExportCommand();
std::unique_ptr<Command> makePathCommand();
std::unique_ptr<Command> makeBakeCommand();
std::unique_ptr<Command> makeCellsCommand();
std::unique_ptr<Command> makeCullCommand();
std::unique_ptr<Command> makeWhyCommand();
std::unique_ptr<Command> makeQueryCommand();
std::unique_ptr<Command> makeVerifyCommand();
std::unique_ptr<Command> makeBenchCommand();
std::unique_ptr<Command> makeShotCommand();

}  // namespace sightline
