#pragma once

namespace kingpost {

/// Keeps freed work arrays for the next iteration instead of returning them to the system and faulting them in again.
void keepFreedMemory();
/// Returns them all the same, before a large allocation.
void releaseFreedMemory();

/// Bytes that can be used without swapping, within any limit of the process or its control group.
double availableMemory();

/// Throws, with both figures, unless this much more is available.
void requireMemory(double bytes);

}  // namespace kingpost
