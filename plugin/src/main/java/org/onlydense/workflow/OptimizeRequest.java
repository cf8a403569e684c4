package org.onlydense.workflow;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The search for a study's best design.
 *
 * @param confidence the probability with which each limit must hold; null for 0.5, or for 0.9 if
 *     one is an outcome
 */
public record OptimizeRequest(Path model, Aim aim, Scope scope, @Nullable Double confidence) {}
