// Passes buffers to the session as overlays. The session itself knows what an edit invalidates.
#include "driver/lsp/project.h"

#include <sys/stat.h>

#include <algorithm>

#include "driver/lsp/places.h"

namespace cedc::lsp {

Project::Project(SessionOptions options) : options_(std::move(options)) { reset(); }

void Project::reset() {
  session_ = std::make_unique<Session>(options_);
  recorded_.clear();
  for (const Document& document : documents_) {
    record(document.path);
    session_->set_overlay(document.path, std::string(document.source().text()));
  }
}

std::string Project::path_of(std::string_view uri) const {
  return path_of_uri(uri, folders_.empty() ? "." : folders_[0]);
}

std::string Project::uri_of(const std::string& path) const {
  const auto open = std::ranges::find(documents_, path, &Document::path);
  return open != documents_.end() ? open->uri : uri_of_path(path);
}

bool Project::is_open(const std::string& path) const {
  return std::ranges::find(documents_, path, &Document::path) != documents_.end();
}

Document* Project::find(std::string_view uri) {
  const auto found = std::ranges::find(documents_, uri, &Document::uri);
  return found != documents_.end() ? &*found : nullptr;
}

Document& Project::open(const std::string& uri, std::string text) {
  Document* document = find(uri);
  if (document == nullptr) document = &documents_.emplace_front(uri, path_of(uri));
  document->set_text(std::move(text));
  record(document->path);
  touch(*document);
  return *document;
}

void Project::touch(Document& document) {
  documents_.splice(documents_.begin(), documents_,
                    std::ranges::find(documents_, document.uri, &Document::uri));
  session_->set_overlay(document.path, std::string(document.source().text()));
}

void Project::close(const Document& document) {
  const std::string path = document.path;
  documents_.erase(std::ranges::find(documents_, document.uri, &Document::uri));
  // One file can be open under two names.
  const auto other = std::ranges::find(documents_, path, &Document::path);
  if (other != documents_.end()) return touch(*other);
  session_->clear_overlay(path);
  file_changed(path);
}

void Project::file_changed(const std::string& path) {
  if (path.ends_with("/.cedille/options")) return reset();
  if (is_open(path)) return;
  session_->invalidate(path);
  stamps_.erase(path);
  if (index_) index_->update(path);
}

Project::Stamp Project::stamp_of(const std::string& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0) return {};
  return {status.st_mtim.tv_sec, status.st_mtim.tv_nsec, status.st_size, status.st_ino};
}

void Project::notice_disk_changes() {
  std::vector<std::string> changed;
  for (const auto& [path, stamp] : stamps_) {
    if (stamp_of(path) != stamp) changed.push_back(path);
  }
  for (const std::string& path : changed) file_changed(path);
}

void Project::stamp_new_modules() {
  const auto stamp = [&](const std::string& path) {
    if (!stamps_.contains(path)) stamps_[path] = stamp_of(path);
  };
  for (const Module* module : session_->modules()) {
    stamp(module->identity);
    if (!module->ok) std::ranges::for_each(module->not_found, stamp);
  }
}

const Module* Project::check(const std::string& path) {
  const Module* module = session_->load(path).module;
  session_->take_diagnostics();  // Each module keeps its own.
  stamp_new_modules();
  return module;
}

const Module* Project::check(Document& document) {
  notice_disk_changes();
  return check(document.path);
}

void Project::record(const std::string& path) {
  if (!recorded_.insert(path).second) return;
  session_->set_recording(path, true);
  session_->invalidate(path);
}

void Project::collect_names(Document& document, const Module& module) {
  // While an import is half typed, the names from before are the better guess.
  if (module.scope_is_partial && !document.imported_names.empty()) return;
  document.imported_names.clear();
  for (auto& [name, global] : session_->names_in_scope(module)) {
    if (global->module == &module && !global->generated) continue;
    document.imported_names.push_back({std::move(name), global->role});
  }
}

std::vector<std::string> Project::importers(std::vector<std::string> paths) {
  if (!index_) {
    index_ = std::make_unique<ImportIndex>();
    for (const std::string& folder : folders_) index_->add_folder(folder);
  }
  for (const Document& document : documents_) index_->update(document.path, document.source());
  return index_->importers(std::move(paths));
}

}  // namespace cedc::lsp
