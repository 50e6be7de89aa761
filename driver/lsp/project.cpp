// Passes buffers to the session as overlays. The session itself knows what an edit invalidates.
#include "driver/lsp/project.h"

#include <algorithm>
#include <filesystem>

#include "driver/lsp/places.h"

namespace cedc::lsp {

Project::Project(SessionOptions options) : options_(std::move(options)) { reset(); }

void Project::reset() {
  session_ = std::make_unique<Session>(options_);
  recorded_.clear();
  stamps_.clear();
  for (const Document& document : documents_) {
    record(document.path);
    session_->set_overlay(document.path, std::string(document.source().text()));
  }
}

std::string Project::path_of(std::string_view uri) const {
  return path_of_uri(uri, folders_.empty() ? "." : folders_[0]);
}

void Project::add_folder(std::string_view uri) {
  folders_.push_back(path_of(uri));
  const auto closed = [](const std::string& text) {
    return text.ends_with('/') ? text : text + '/';
  };
  if (uri.starts_with("file:"))
    folder_uris_.emplace(closed(folders_.back()), closed(std::string(uri)));
}

std::string Project::uri_of(const Module& module) const {
  const auto open = std::ranges::find(documents_, module.identity, &Document::path);
  if (open != documents_.end()) return open->uri;
  const auto below = [](const std::string& path, const std::string& folder,
                        const std::string& uri) {
    return uri + uri_of_path(path.substr(folder.size())).substr(uri_of_path("").size());
  };
  // An import may leave the workspace through a link inside it, which only its `path` shows.
  std::string linked = std::filesystem::path(module.path).lexically_normal();
  if (path_of(uri_of_path(linked)) != module.identity) linked.clear();
  for (const std::string& path : {module.identity, linked}) {
    for (auto folder = folder_uris_.rbegin(); folder != folder_uris_.rend(); ++folder) {
      if (path.starts_with(folder->first)) return below(path, folder->first, folder->second);
    }
  }
  for (const Document& document : documents_) {
    const std::string uri = document.uri.substr(0, document.uri.rfind('/') + 1);
    const std::string folder = (std::filesystem::path(path_of(uri)) / "").string();
    if (uri.starts_with("file:") && module.identity.starts_with(folder)) {
      return below(module.identity, folder, uri);
    }
  }
  return uri_of_path(module.identity);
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
    std::ranges::for_each(module->not_found, stamp);  // A new file may hide the one in use.
  }
}

// Every options file that could apply to the path, whether or not it exists.
void Project::stamp_options(const std::string& path) {
  for (std::filesystem::path folder = path; folder.has_relative_path();) {
    folder = folder.parent_path();
    const std::string options = folder / ".cedille/options";
    if (!stamps_.contains(options)) stamps_[options] = stamp_of(options);
  }
}

const Module* Project::check(const std::string& path) {
  const Module* module = session_->load(path).module;
  stamp_options(path);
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

std::vector<std::string> Project::importers(std::vector<std::string> paths, bool thorough) {
  if (thorough || index_.is_due()) index_.scan(folders_);
  for (const Document& document : documents_) index_.update(document.path, document.source());
  return index_.importers(std::move(paths));
}

std::vector<const Module*> Project::reached_from(std::vector<std::string> paths) const {
  std::map<std::string_view, const Module*> unreached;
  for (const Module* module : session_->modules()) unreached[module->identity] = module;
  std::vector<const Module*> reached;
  while (!paths.empty()) {
    const auto next = unreached.extract(paths.back());
    paths.pop_back();
    if (!next) continue;
    const Module& module = *reached.emplace_back(next.mapped());
    for (const Import& import : module.imports) paths.push_back(import.module->identity);
    paths.insert(paths.end(), module.not_found.begin(), module.not_found.end());
  }
  return reached;
}

}  // namespace cedc::lsp
