#pragma once

#include "io/case/case_file.hpp"

namespace kingpost {

const char* programVersion();

/// Changes with all that is known of a mesh before it is made. A script can reach further, as by a name that it
/// computes.
std::string meshFingerprint(const ModelDefinition& model);

/// Of the nodes, cells and groups themselves.
std::string meshHash(const Mesh& mesh);

/// Changes with the case and with the bytes of each file that it names. It needs no meshing.
/// `read` is what the file reads as. Later releases must find the same for the same input.
std::string caseFingerprint(const CaseFile& file, const Case& read);

/// Stands for the whole input: a case's fingerprint, and the hash of its mesh.
std::string inputHash(const std::string& ofCase, const std::string& ofMesh);

/// Changes with the keys that act from the start of a staged analysis. It leaves out those that each stage takes in as
/// it comes to them: see stage_key.hpp.
std::string startFingerprint(const CaseFile& file);

/// Among the runs of one sweep that have the same mesh, it changes with all that a linear analysis of the finished
/// model depends on. That is the whole case but for the strength of the soil.
std::string linearFingerprint(const CaseFile& file, const Case& read);

/// What releases 0.1.0 and 0.2.0 named their stored work by.
std::string earlyFingerprint(const CaseFile& file, const Case& read);

/// The hash of each file that the case reads, by its name relative to the case.
std::map<std::string, std::string> inputHashes(const CaseFile& file, const Case& read);

/// Is equal for cases that will probably have the same matrices, and starts alike for those with the same mesh or
/// stiffness. It only orders the work: `linearFingerprint`, or else the matrices themselves, decide what is reused.
std::string likenessOf(const CaseFile& file, const Case& read);

}  // namespace kingpost
