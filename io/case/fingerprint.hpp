#pragma once

#include "io/case/case_file.hpp"

namespace kingpost {

const char* programVersion();

/// Changes whenever anything that the mesh is made from does.
std::string meshFingerprint(const ModelDefinition& model);

/// Changes whenever anything that the results are made from does: the methods, the case or a file that it names.
/// `read` is what the file reads as.
std::string caseFingerprint(const CaseFile& file, const Case& read);

/// The hash of each file that the case reads, by its name relative to the case.
std::map<std::string, std::string> inputHashes(const CaseFile& file, const Case& read);

/// Is equal for cases that will probably have the same matrices, and starts alike for those with the same mesh or
/// stiffness. It only orders the work: what is reused is decided by comparing the matrices themselves.
std::string likenessOf(const CaseFile& file, const Case& read);

}  // namespace kingpost
