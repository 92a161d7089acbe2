// A plugin for `clang-tidy --load`, which contrib/lint builds.
//
// clang-tidy runs its checks over every declaration of Eigen, deal.II and the standard library, and
// then hides what it found there. This plugin shows the checks only what stands outside system
// headers, with all instantiations of it. They report the same in a fraction of the time.

#include <clang/AST/ASTConsumer.h>
#include <clang/AST/ASTContext.h>
#include <clang/Basic/SourceManager.h>
#include <clang/Frontend/FrontendPluginRegistry.h>

namespace
{
  class Narrowing : public clang::ASTConsumer
  {
    void HandleTranslationUnit(clang::ASTContext &context) override
    {
      std::vector<clang::Decl *> own;
      for (clang::Decl *declaration : context.getTranslationUnitDecl()->decls())
        if (const clang::SourceLocation place = declaration->getLocation();
            place.isValid() && !context.getSourceManager().isInSystemHeader(place))
          own.push_back(declaration);
      context.setTraversalScope(own);
    }
  };

  class Plugin : public clang::PluginASTAction
  {
    std::unique_ptr<clang::ASTConsumer> CreateASTConsumer(clang::CompilerInstance & /*compiler*/,
                                                          llvm::StringRef /*file*/) override
    {
      return std::make_unique<Narrowing>();
    }

    bool ParseArgs(const clang::CompilerInstance & /*compiler*/,
                   const std::vector<std::string> & /*arguments*/) override
    {
      return true;
    }

    ActionType getActionType() override { return AddBeforeMainAction; }
  };

  const clang::FrontendPluginRegistry::Add<Plugin> registration("skip-system-headers", "");
} // namespace
