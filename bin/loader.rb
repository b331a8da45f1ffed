# frozen_string_literal: true

# The Ruby half of `trb run`: ruby loader.rb FOLDER SCRIPT [ARGUMENTS...]
#
# FOLDER holds the Ruby of the .trb files that trb has read. Each is compiled under the name of its source, whose line
# numbers it shares, so `__FILE__`, `__dir__` and backtraces speak of the .trb file. No library is required here, since
# that would hide a `require` that the script lacks.
module TrbridgeLoader
  # Ahead of Kernel, so that RubyGems, Bundler and Zeitwerk can still wrap the originals.
  module Requiring
    private

    def require_relative(name)
      from = caller_locations(1, 1).first
      require File.expand_path(name, File.dirname(from.absolute_path || from.path))
    end

    def require(name)
      source = TrbridgeLoader.find(File.path(name))
      source ? TrbridgeLoader.require_source(source, File.path(name)) : super
    end
  end

  class << self
    def start(folder, script)
      list = ->(name) { File.binread(File.join(folder, name)).force_encoding("UTF-8").split("\0") }
      @converter = list["converter"]
      @load_path = list["load-path"]
      @code = list["sources"].each_with_index.to_h { |path, index| [path, File.binread(File.join(folder, index.to_s))] }
      @loaded = {}
      @lock = Monitor.new if defined?(Monitor)
      Object.prepend(Requiring)
      open_data(File.join(folder, "0"))
      $PROGRAM_NAME = script
      compile(@code.keys.first, script).eval
    rescue Exception => e
      hide_own_frames(e)
      raise
    end

    def find(feature)
      name = "#{feature.sub(/\.t?rb\z/, "")}.trb"
      folders = feature.start_with?("./", "../") || File.absolute_path?(feature) ? [nil] : @load_path
      found = folders.map { |folder| File.expand_path(name, folder) }.find { |path| File.file?(path) }
      found && File.realpath(found).force_encoding("UTF-8")
    end

    def require_source(path, feature)
      @lock ? @lock.synchronize { load_once(path, feature) } : load_once(path, feature)
    end

    private

    # `autoload` lets a file define its constant only if the feature counts as loaded.
    def load_once(path, feature)
      return false if @loaded[path]

      begin
        @loaded[path] = "#{feature.sub(/\.t?rb\z/, "")}.rb"
        $LOADED_FEATURES << @loaded[path]
        compile(path, path).eval
        done = true
      ensure
        $LOADED_FEATURES.delete(@loaded.delete(path)) unless done
      end
    end

    # The kept lines are what error_highlight shows, in place of parsing the .trb file as Ruby.
    def compile(path, name)
      code = (@code[path] || convert(path)).force_encoding("UTF-8")
      RubyVM.keep_script_lines = true if RubyVM.respond_to?(:keep_script_lines=)
      RubyVM::InstructionSequence.compile(code, name, path)
    ensure
      RubyVM.keep_script_lines = false if RubyVM.respond_to?(:keep_script_lines=)
    end

    # A name that is computed, as in `require_relative "plugins/#{name}"`, is known only now.
    def convert(path)
      code = IO.popen([*@converter, path], "rb", in: File::NULL, &:read)
      raise SyntaxError, "trb cannot convert #{path}" unless Process.last_status.success?

      code
    end

    def open_data(path)
      offset = /^__END__\r?(?:\n|\z)/n.match(File.binread(path))&.end(0) or return
      Object.const_set(:DATA, File.open(path, "r:UTF-8").tap { |file| file.seek(offset) })
    end

    def hide_own_frames(error)
      frames = error.backtrace&.reject { |frame| frame.start_with?("#{__FILE__}:") }
      error.set_backtrace(frames.map { |frame| frame.sub("<compiled>", "<main>") }) if frames && !error.frozen?
      hide_own_frames(error.cause) if error.cause
    end
  end
end

TrbridgeLoader.start(*ARGV.shift(2))
