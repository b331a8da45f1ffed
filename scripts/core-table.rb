# Writes core.json and sorbet-methods.json into a folder: what rbs and Sorbet each declare of Ruby's own classes.
#
#   BUNDLE_GEMFILE=test/interop/Gemfile bundle exec ruby scripts/core-table.rb mappings
require "json"
require "open3"
require "rbs"

# One line of RBS for each declaration of core, with its type parameters and ancestors but no methods.
def outline
  loader = RBS::EnvironmentLoader.new
  env = RBS::Environment.from_loader(loader).resolve_type_names
  core = ->(decl) { decl.location.buffer.name.to_s.start_with?(loader.core_root.to_s) }
  generics = ->(decl) { decl.type_params.empty? ? "" : "[#{decl.type_params.join(", ")}]" }
  applied = ->(node) { "#{node.name}#{"[#{node.args.join(", ")}]" if node.args.any?}" }

  namespaces = env.class_decls.filter_map do |name, entry|
    decls = entry.decls.map(&:decl).select(&core)
    next if decls.empty?

    superclass = decls.grep(RBS::AST::Declarations::Class).filter_map(&:super_class).first
    mixins = decls.flat_map(&:members).grep(RBS::AST::Members::Include).map { " include #{applied[_1]}" }
    keyword = entry.is_a?(RBS::Environment::ClassEntry) ? "class" : "module"
    "#{keyword} #{name}#{generics[decls.first]}#{" < #{applied[superclass]}" if superclass}#{mixins.join} end"
  end
  interfaces = env.interface_decls.select { core[_2.decl] }.map { "interface #{_1}#{generics[_2.decl]} end" }
  aliases = env.type_alias_decls.select { core[_2.decl] }.map { "type #{_1}#{generics[_2.decl]} = #{_2.decl.type}" }
  (namespaces + interfaces + aliases).sort
end

def symbol_table
  binary = File.join(Gem::Specification.find_by_name("sorbet-static").full_gem_path, "libexec", "sorbet")
  Open3.capture3(binary, "--silence-dev-message", "--no-config", "-e", "", "--print=symbol-table-full").first.scrub
end

# Sorbet's top-level classes and its generic ones. The header of a class lists the members that are not fixed.
def sorbet_classes(table)
  variances = table.scan(/^\s*type-member\((.)\) (\S+) ->/).to_h { |variance, name| [name, variance.delete("=")] }
  owners = variances.keys.group_by { _1.sub(/::[^:]+\z/, "") }
  table.scan(/^\s*(class|module) ((?:::[A-Z]\w*)+)(?:\[(.*?)\])? /).filter_map do |keyword, name, free|
    next if name.match?(/\A::(T|Sorbet)(::|\z)/) || (name.count(":") > 2 && !owners[name])

    members = free.to_s.split(", ").grep(/\A\w/).map { "#{variances["#{name}::#{_1}"]}#{_1}" }
    fixed = owners.fetch(name, []).size > free.to_s.split(", ").size
    [name, { module: keyword == "module", members: members.any? && members, fixed: }.select { _2 }]
  end.sort.to_h
end

SHAPES = { "" => "_", "optional" => "?", "repeated" => "*", "keyword, repeated" => "**" }.freeze

# `(_,?,*,key:,key:?,**)`: the kinds of a method's parameters, and the names of its keywords.
def shape(arguments)
  parameters = arguments.scan(/^\s*argument (\S*?)<([a-z, ]*)>(?= |$)/).reject { _2.include?("block") }
  "(#{parameters.map { |name, flags| SHAPES[flags] || "#{name}:#{"?" if flags.include?("optional")}" }.join(",")})"
end

# Each of Sorbet's classes, with its methods. A singleton method has a dot before it, and an overloaded one no shape.
def sorbet_methods(table)
  methods = table.scan(/^\s*(?:class|module) ((?:::[A-Z]\w*)+)[\[ ]/).to_h { [_1.first, {}] }
  pattern = /^\s*method ((?:::[A-Z]\w*)*?)::(?:<Class:(\w+)>|(\w+))#(\S+) (\(overload)?.*\n((?:\s*(?:type-)?argument.*\n)*)/
  table.scan(pattern) do |outer, singleton, instance, name, overload, arguments|
    own, key = methods["#{outer}::#{singleton || instance}"], "#{"." if singleton}#{name}"
    own[key] = overload ? "" : own[key] || shape(arguments) if own && !name.match?(/\A<\w|\(|\$/)
  end
  methods.reject { |name, _| name.match?(/\A::(T|Sorbet)(::|\z)/) }.sort.to_h.transform_values { _1.sort.map(&:join).join(" ") }
end

# The classes and modules of RBS's core that Sorbet has under no name.
def unknown_to_sorbet(lines, table)
  known = table.scan(/^\s*(?:class|module|static-field) ((?:::[A-Z]\w*)+)[\[ ]/).flatten
  lines.filter_map { _1[/\A(?:class|module) ([\w:]+)/, 1] } - known
end

def rows(entries, indent) = entries.map { |key, value| "#{indent}#{key.to_json}#{": #{value.to_json}" if value}" }.join(",\n")

folder, table, lines = ARGV.fetch(0), symbol_table, outline
File.write("#{folder}/sorbet-methods.json", "{\n#{rows(sorbet_methods(table), "  ")}\n}\n")
File.write("#{folder}/core.json", <<~JSON)
  {
    "outline": [
  #{rows(lines, "    ")}
    ],
    "unknownToSorbet": [
  #{rows(unknown_to_sorbet(lines, table), "    ")}
    ],
    "sorbet": {
  #{rows(sorbet_classes(table), "    ")}
    }
  }
JSON
