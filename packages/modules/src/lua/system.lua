return (require 'system.core')
