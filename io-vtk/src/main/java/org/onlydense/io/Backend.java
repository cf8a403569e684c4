package org.onlydense.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The readers and writers behind this package. They depend on its types, so it finds them as a
 * {@linkplain ServiceLoader service} and names none of them. Programs have no need of this
 * interface, and it may change.
 */
public interface Backend {
  /** See {@link ParticleRun#examine}. */
  ParticleRun examine(String input, ReadOptions options);

  /** See {@link ParticleRun#filesOf}. */
  List<Path> files(String input);

  /** Prepares a folder, which the caller has locked, for a new series. */
  Draft draft(Path directory, WriteOptions options, SeriesWriter.Claim claim) throws IOException;

  /** Returns a whole text file, whatever its encoding. */
  String text(Path file);

  /** See {@link VtkBindings#version}. */
  Optional<String> vtkVersion();

  /** A series that is not yet published. Closing it removes the files that no index names. */
  interface Draft extends AutoCloseable {
    void add(double time, Frame frame) throws IOException;

    /** Returns the file that ParaView opens. */
    Path publish() throws IOException;

    @Override
    void close() throws IOException;
  }
}
