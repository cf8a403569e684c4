package org.onlydense.io.write;

import java.io.IOException;
import org.onlydense.io.Frame;
import org.onlydense.io.WriteOptions;

/** Writes frames in one format. */
public interface FrameSink extends AutoCloseable {
  static FrameSink of(SeriesFolder folder, WriteOptions options) {
    return new XmlSink(folder, options);
  }

  /** Writes a frame and returns the name of the file that holds it. */
  String add(double time, Frame frame) throws IOException;

  /** Completes the files after the last frame. */
  default void finish() throws IOException {}

  @Override
  default void close() throws IOException {}
}
