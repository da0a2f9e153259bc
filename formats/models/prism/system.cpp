#include "mobvi/formats/models/prism/system.hpp"

#include <fmt/core.h>

#include <deque>
#include <set>

namespace mobvi::formats::prism {
namespace {

/// Numbers the modules, actions or players.
class Directory {
 public:
  explicit Directory(std::string_view kind) : kind_(kind) {}

  std::uint32_t find_or_add(Text name) {
    const auto [entry, is_new] = places_.try_emplace(name, static_cast<std::uint32_t>(names_.size()));
    if (is_new) names_.emplace_back(name);
    return entry->second;
  }
  std::uint32_t add(Text name) {
    if (places_.contains(name)) throw Fault(name, fmt::format("there is already a {} '{}'", kind_, name));
    return find_or_add(name);
  }
  std::uint32_t find(Text name) const {
    if (const auto found = places_.find(name); found != places_.end()) return found->second;
    throw Fault(name, fmt::format("unknown {} '{}'{}", kind_, name, suggestion(name, names_)));
  }
  const std::vector<std::string>& names() const { return names_; }

 private:
  std::string_view kind_;
  std::unordered_map<Text, std::uint32_t> places_;
  std::vector<std::string> names_;
};

/// The text of a module, to be read under a renaming if there is one.
struct Instance {
  const ModuleSyntax* body = nullptr;
  const Renaming* renaming = nullptr;
};

class SystemCompiler {
 public:
  SystemCompiler(const ModelSyntax& syntax, Compiler& compiler) : syntax_(syntax), compiler_(compiler) {}

  System run(const Declarations& declarations) && {
    system_.type = syntax_.type.value_or(syntax_.players.empty() ? ModelType::mdp : ModelType::game);
    if (syntax_.modules.empty()) throw Fault({}, "a model needs at least one module");
    for (const ModuleSyntax& module : syntax_.modules) modules_.add(module.name);
    instantiate_modules();
    system_.module_count = instances_.size();
    compile_variables(declarations);
    actions_.find_or_add("");
    for (std::uint32_t module = 0; module < instances_.size(); ++module) {
      for (const CommandSyntax& command : instances_[module].body->commands) compile_command(command, module);
    }
    group_commands();
    assign_owners();
    if (syntax_.initial) system_.initial = only_state(*syntax_.initial, system_.variables, compiler_);
    return std::move(system_);
  }

 private:
  struct DeclaredVariable {
    const VariableSyntax* syntax;
    /// Nothing for a global.
    std::optional<std::uint32_t> module;
    const Renaming* renaming;
  };

  void instantiate_modules() {
    instances_.resize(syntax_.modules.size());
    for (std::uint32_t first = 0; first < instances_.size(); ++first) {
      std::vector<std::uint32_t> copies;
      std::uint32_t next = first;
      while (instances_[next].body == nullptr && !syntax_.modules[next].base.empty()) {
        const ModuleSyntax& module = syntax_.modules[next];
        if (copies.size() == instances_.size()) {
          throw Fault(module.base, fmt::format("module '{}' is a renaming of itself", module.name));
        }
        copies.push_back(next);
        next = modules_.find(module.base);
      }
      if (instances_[next].body == nullptr) instances_[next].body = &syntax_.modules[next];
      for (; !copies.empty(); copies.pop_back()) {
        instances_[copies.back()] = copy_of(instances_[next], syntax_.modules[copies.back()]);
        next = copies.back();
      }
    }
  }

  Instance copy_of(Instance base, const ModuleSyntax& module) {
    Renaming own;
    for (const auto& [from, to] : module.renames) {
      for (const Text name : {from, to}) {
        if (!compiler_.is_formula(name)) continue;
        throw Fault(name,
                    fmt::format("the formula '{}' cannot be renamed; rename the names inside it", name));
      }
      if (!own.emplace(from, to).second) throw Fault(from, fmt::format("'{}' is renamed twice", from));
    }
    for (const VariableSyntax& variable : base.body->variables) {
      const Text name = renamed(variable.name, base.renaming);
      if (own.contains(name)) continue;
      throw Fault(module.name, fmt::format("module '{}' must rename the variable '{}'", module.name, name));
    }
    Renaming& both = renamings_.emplace_back(own);
    if (base.renaming != nullptr) {
      for (const auto& [from, to] : *base.renaming) both[from] = renamed(to, &own);
    }
    return {base.body, &both};
  }

  void compile_variables(const Declarations& declarations) {
    for (const VariableSyntax& global : syntax_.globals)
      declared_.push_back({&global, std::nullopt, nullptr});
    for (std::uint32_t module = 0; module < instances_.size(); ++module) {
      for (const VariableSyntax& local : instances_[module].body->variables) {
        declared_.push_back({&local, module, instances_[module].renaming});
      }
    }
    for (const DeclaredVariable& variable : declared_) {
      compiler_.declare_variable(renamed(variable.syntax->name, variable.renaming), variable.syntax->type);
    }
    compiler_.check(declarations);
    for (const DeclaredVariable& variable : declared_) compile_variable(*variable.syntax, variable.renaming);
  }

  void compile_variable(const VariableSyntax& variable, const Renaming* renaming) {
    const Text name = renamed(variable.name, renaming);
    Range range = variable.type == Type::boolean ? Range{0, 1} : Range{};
    Value initial = 0;
    if (variable.low && variable.high) {
      range.low = initial = compiler_.evaluate(*variable.low, Type::integer, "a variable's bound", renaming);
      range.high = compiler_.evaluate(*variable.high, Type::integer, "a variable's bound", renaming);
      if (range.low > range.high) {
        throw Fault(name, fmt::format("the range [{}..{}] of '{}' is empty", range.low, range.high, name));
      }
    }
    if (variable.initial) {
      const Text place = variable.initial->text;
      if (syntax_.initial)
        throw Fault(place, "beside init ... endinit, a variable cannot have an initial value");
      initial = compiler_.evaluate(*variable.initial, variable.type, "this initial value", renaming);
      if (!range.contains(initial)) {
        throw Fault(place, fmt::format("the initial value {} of '{}' is outside its range [{}..{}]", initial,
                                       name, range.low, range.high));
      }
    }
    system_.variables.push_back({name, variable.type, range});
    system_.initial.push_back(initial);
  }

  Update compile_update(const UpdateSyntax& syntax, std::uint32_t module) {
    const Renaming* renaming = instances_[module].renaming;
    Update update{};
    if (syntax.probability) {
      update.place = syntax.probability->text;
      update.probability = compiler_.compile(*syntax.probability, Type::real, "a probability", renaming);
    } else {
      update.probability = compiler_.program().constant(Type::real, Reals::one);
    }
    std::set<std::uint32_t> assigned;
    for (const Definition& assignment : syntax.assignments) {
      const Text name = renamed(assignment.name, renaming);
      const std::uint32_t slot = compiler_.variable_slot(name);
      if (declared_[slot].module.value_or(module) != module) {
        throw Fault(assignment.name,
                    fmt::format("module '{}' cannot update '{}', which belongs to another module",
                                modules_.names()[module], name));
      }
      if (!assigned.insert(slot).second) {
        throw Fault(assignment.name, fmt::format("this update assigns to '{}' twice", name));
      }
      const Type type = system_.variables[slot].type;
      update.assignments.push_back(
          {assignment.name, slot,
           compiler_.compile(assignment.value, type, "the variable's new value", renaming)});
    }
    return update;
  }

  void compile_command(const CommandSyntax& syntax, std::uint32_t module) {
    const Renaming* renaming = instances_[module].renaming;
    Command command{syntax.place,
                    module,
                    actions_.find_or_add(renamed(syntax.action, renaming)),
                    std::nullopt,
                    compiler_.compile(syntax.guard, Type::boolean, "a guard", renaming),
                    {}};
    for (const UpdateSyntax& update : syntax.updates)
      command.updates.push_back(compile_update(update, module));
    system_.commands.push_back(std::move(command));
  }

  void group_commands() {
    std::vector<Command>& commands = system_.commands;
    std::ranges::stable_sort(commands, {}, &Command::action);
    for (const std::string& name : actions_.names()) system_.actions.push_back({name});
    for (std::size_t i = 0; i < commands.size(); ++i) {
      if (i == 0 || commands[i].action != commands[i - 1].action ||
          commands[i].module != commands[i - 1].module) {
        ++system_.actions[commands[i].action].modules;
      }
    }
  }

  void assign_owners() {
    if (system_.type != ModelType::game) {
      if (!syntax_.players.empty()) throw Fault(syntax_.players[0].name, "only an smg has players");
      system_.players = {"0"};
      return;
    }
    if (syntax_.players.empty()) throw Fault({}, "an smg needs players: player NAME ... endplayer");
    Directory players("player");
    std::vector<std::optional<std::uint32_t>> module_owners(instances_.size());
    std::vector<std::optional<std::uint32_t>> action_owners(system_.actions.size());
    for (const PlayerSyntax& syntax : syntax_.players) {
      const std::uint32_t player = players.add(syntax.name);
      const auto claim = [&](std::optional<std::uint32_t>& owner, Text name) {
        if (owner.value_or(player) != player) {
          throw Fault(name,
                      fmt::format("'{}' already belongs to player '{}'", name, players.names()[*owner]));
        }
        owner = player;
      };
      for (const Text module : syntax.modules) claim(module_owners[modules_.find(module)], module);
      for (const Text action : syntax.actions) claim(action_owners[actions_.find(action)], action);
    }
    for (Command& command : system_.commands) {
      command.owner =
          command.action == unlabelled ? module_owners[command.module] : action_owners[command.action];
    }
    system_.players = players.names();
  }

  const ModelSyntax& syntax_;
  Compiler& compiler_;
  System system_;
  Directory modules_{"module"};
  Directory actions_{"action"};
  std::deque<Renaming> renamings_;
  std::vector<Instance> instances_;
  std::vector<DeclaredVariable> declared_;
};

}  // namespace

System compile_system(const ModelSyntax& syntax, const Declarations& declarations, Compiler& compiler) {
  return SystemCompiler(syntax, compiler).run(declarations);
}

}  // namespace mobvi::formats::prism
