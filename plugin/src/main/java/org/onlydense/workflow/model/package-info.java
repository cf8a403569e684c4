/**
 * Joins runs to models: presents files as fields, keeps what the input says about its particles,
 * and lines a later run up with a fitted one.
 */
package org.onlydense.workflow.model;
