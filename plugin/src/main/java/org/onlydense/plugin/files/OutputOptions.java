package org.onlydense.plugin.files;

import org.apache.commons.cli.Options;
import org.onlydense.io.WriteOptions;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.UsageException;

/** The options of every command that writes a series. */
public final class OutputOptions {
  private OutputOptions() {}

  /** Adds the options and returns the same set. */
  public static Options addTo(Options options) {
    return options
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
