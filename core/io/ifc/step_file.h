#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

/// The syntax of IFC files, ISO 10303-21.
namespace sightline::ifc {

/// As written: "#12", "(1.,2.)", "'text'", ".ENUM.", "TYPE(value)" or "$" for none.
using Value = std::string;
using Values = std::vector<Value>;

struct Entity {
  Value reference;   ///< to itself
  std::string type;  ///< in upper case
  Values arguments;

  /// "$" beyond the last.
  const Value& operator[](std::size_t index) const;
  void set(std::size_t index, Value value);
};

/// What is between the parentheses of a list or of a typed value. None for anything else.
Values itemsOf(std::string_view value);
Value listOf(const Values& items);
/// Looks through a type, as in "IFCLENGTHMEASURE(2.)".
double numberIn(std::string_view value, double fallback = 0);
Value realOf(double number);
/// A string as UTF-8, with its escapes resolved. Empty for anything else.
std::string textIn(std::string_view value);

/// The index that a point's number stands for: they count from 1. Throws `FormatError` unless it is below `count`.
std::size_t pointIndexIn(const Value& number, std::size_t count);

/// Entities that can be looked up, changed, added to and written again. References to them stay valid.
class StepFile {
 public:
  /// Takes any layout of lines, blanks and comments. Throws `FormatError`.
  explicit StepFile(std::string_view text);

  const std::string& schema() const { return schema_; }
  /// The entities read, in the file's order.
  const std::vector<Entity*>& original() const { return original_; }

  /// One without a type or arguments, if there is none.
  const Entity& at(const Value& reference) const;
  /// Returns a reference to the new entity.
  Value add(std::string type, Values arguments);

  /// One entity a line, leaving out those whose type has been cleared.
  std::string write() const;

 private:
  void read(std::string_view statement);

  std::string schema_;
  std::unordered_map<Value, Entity> entities_;
  std::vector<Entity*> original_;
  std::vector<const Entity*> added_;
  std::uint64_t lastId_ = 0;
};

}  // namespace sightline::ifc
