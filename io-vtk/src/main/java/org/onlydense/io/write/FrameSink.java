package org.onlydense.io.write;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.onlydense.io.Frame;
import org.onlydense.io.WriteOptions;

/** Writes frames in one format. */
public interface FrameSink extends AutoCloseable {
  static FrameSink of(SeriesFolder folder, WriteOptions options) {
    return switch (options.format()) {
      case VTP, VTU -> new XmlSink(folder, options);
      case VTK -> new LegacySink(folder);
      case VTKHDF -> new VtkHdfSink(folder, options.compression() != WriteOptions.Compression.NONE);
    };
  }

  /** Writes a frame and returns the name of the file that holds it. */
  String add(double time, Frame frame) throws IOException;

  /** Returns an index for ParaView, if that cannot open these frames through a .pvd. */
  default Optional<SeriesFolder.ViewerIndex> viewerIndex(List<SeriesFolder.WrittenFrame> frames) {
    return Optional.empty();
  }

  /** Completes the files after the last frame. */
  default void finish() throws IOException {}

  @Override
  default void close() throws IOException {}
}
