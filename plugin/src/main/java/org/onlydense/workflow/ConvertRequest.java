package org.onlydense.workflow;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.WriteOptions;

/** Which run to rewrite, and how. Each method sets one thing and returns this request. */
public final class ConvertRequest {
  final String input;
  final Path folder;
  ReadOptions reading = ReadOptions.defaults();
  WriteOptions format = WriteOptions.defaults();
  boolean overwrite;
  List<String> fields = List.of();
  @Nullable Integer sample;
  int seed;

  private ConvertRequest(String input, Path folder) {
    this.input = input;
    this.folder = folder;
  }

  public static ConvertRequest of(Path input, Path folder) {
    return new ConvertRequest(input.toString(), folder);
  }

  public ConvertRequest reading(ReadOptions value) {
    reading = value;
    return this;
  }

  public ConvertRequest format(WriteOptions value) {
    format = value;
    return this;
  }

  /** Allows replacing what cannot be made again; never an input. */
  public ConvertRequest overwrite(boolean value) {
    overwrite = value;
    return this;
  }

  /** Keeps only these arrays, and those that follow the particles. */
  public ConvertRequest fields(List<String> value) {
    fields = value;
    return this;
  }

  /** Keeps so many random particles, the same in every frame. */
  public ConvertRequest sample(int value) {
    sample = value;
    return this;
  }

  public ConvertRequest seed(int value) {
    seed = value;
    return this;
  }
}
