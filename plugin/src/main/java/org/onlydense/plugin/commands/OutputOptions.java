package org.onlydense.plugin.commands;

import java.util.stream.Stream;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.onlydense.io.WriteOptions;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.output.Outputs;

/** The options of every command that writes a series. */
public final class OutputOptions {
  private OutputOptions() {}

  /** Adds the options and returns the same set. */
  public static Option overwrite() {
    return Arguments.flag("overwrite", "replace files that cannot be made again; never an input");
  }

  /**
   * Returns the way to a command's files. Its inputs are its operands and the options that name
   * files.
   */
  public static Outputs outputs(Arguments arguments) {
    Stream<String> named =
        Stream.of("config", "at", "from", "tests").flatMap(name -> arguments.all(name).stream());
    return new Outputs(
        Stream.concat(arguments.operands().stream(), named)
            .map(input -> arguments.path(input).toString())
            .toList(),
        arguments.has("overwrite"));
  }

  /** Adds the options of a series. */
  public static Options addTo(Options options) {
    return options
        .addOption(overwrite())
        .addOption(Arguments.option("format", "NAME", "vtp (default), vtu, vtk or vtkhdf"))
        .addOption(Arguments.option("compress", "NAME", "none (default), zlib, lz4 or lzma"));
  }

  public static WriteOptions parse(Arguments arguments) {
    try {
      return new WriteOptions(
          arguments.choice("format", WriteOptions.Format.VTP),
          arguments.choice("compress", WriteOptions.Compression.NONE));
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }
}
